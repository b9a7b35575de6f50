#include "traces/process.h"

#include "traces/adapter.h"

namespace lola {
namespace {

class AdapterOutput final : public ByteSource {
 public:
  explicit AdapterOutput(std::shared_ptr<Adapter> adapter) : adapter_(std::move(adapter)) {}

  size_t read(std::span<char> into) override { return adapter_->read(into); }
  bool is_ready() override { return adapter_->is_ready(); }
  std::string name() const override { return adapter_->name(); }

 private:
  std::shared_ptr<Adapter> adapter_;
};

}  // namespace

std::unique_ptr<ByteSource> open_command(std::vector<std::string> command,
                                         const Settings& settings) {
  return open_output(std::make_shared<Adapter>(std::move(command), settings));
}

std::unique_ptr<ByteSource> open_output(std::shared_ptr<Adapter> adapter) {
  return std::make_unique<AdapterOutput>(std::move(adapter));
}

}  // namespace lola

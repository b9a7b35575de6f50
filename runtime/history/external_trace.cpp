#include "lola/external_trace.h"

#include <fmt/format.h>

#include <vector>

#include "formats/reader.h"
#include "lola/fault.h"
#include "lola/render.h"
#include "traces/adapter.h"
#include "traces/event_reader.h"
#include "traces/process.h"

namespace lola {
namespace {

// Only the monitor's own input can be a bad trace. One that the specification opens is a Fault.
class DecodedTrace final : public ExternalTrace {
 public:
  DecodedTrace(const std::string& path, Schema schema, const Settings& settings) {
    as_fault([&] { reader_ = open_reader(open_file(path), schema, options_of(settings)); });
  }

  DecodedTrace(std::shared_ptr<Adapter> adapter, Schema schema, const Settings& settings)
      : adapter_(std::move(adapter)) {
    as_fault([&] { reader_ = open_reader(open_output(adapter_), schema, options_of(settings)); });
  }

  // One event at a time, so that what lies past the last one asked for is never judged.
  bool next(void* event) override {
    return as_fault([&] { return reader_->read(event, 0, 1) == 1; });
  }

 private:
  static ReadOptions options_of(const Settings& settings) {
    return {.replaces_bad_text = settings.replaces_bad_text};
  }

  template <class Action>
  std::invoke_result_t<Action> as_fault(Action action) {
    try {
      return action();
    } catch (const BadTrace& bad) {
      throw adapter_ ? adapter_->blame(bad.message) : Fault(bad.message);
    }
  }

  std::shared_ptr<Adapter> adapter_;  // null for a file
  std::unique_ptr<EventReader> reader_;
};

}  // namespace

std::unique_ptr<ExternalTrace> open_trace_file(Context& context, std::string_view path,
                                               Schema schema) {
  if (path.find('\0') != std::string_view::npos) {
    throw Fault(fmt::format("cannot open {}: the path holds a NUL character", printable(path)));
  }
  return std::make_unique<DecodedTrace>(std::string(path), schema, context.settings());
}

std::unique_ptr<ExternalTrace> open_trace_command(Context& context, std::span<const String> command,
                                                  Schema schema) {
  std::vector<std::string> words;
  words.reserve(command.size());
  for (const String& word : command) words.emplace_back(word.view());
  return std::make_unique<DecodedTrace>(std::make_shared<Adapter>(words, context.settings()),
                                        schema, context.settings());
}

}  // namespace lola

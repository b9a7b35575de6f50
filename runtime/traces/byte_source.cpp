#include "traces/byte_source.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <system_error>

#include "lola/fault.h"
#include "system/interrupt.h"

namespace lola {
namespace {

[[noreturn]] void fail_to(std::string_view verb, const std::string& name) {
  const std::string reason = std::generic_category().message(errno);
  throw BadTrace(fmt::format("{}: cannot {} the trace: {}", name, verb, reason));
}

int open_descriptor(const std::string& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_to("open", path);
  return descriptor;
}

// Owns its descriptor.
class File : public ByteSource {
 public:
  File(int descriptor, std::string name)
      : descriptor_(descriptor), name_(std::move(name)), is_regular_(S_ISREG(status().st_mode)) {}
  ~File() override { ::close(descriptor_); }

  size_t read(std::span<char> into) override {
    for (;;) {
      if (!is_regular_) wait_until_readable(descriptor_);
      const ssize_t count = ::read(descriptor_, into.data(), into.size());
      if (count >= 0) return count;
      if (errno != EINTR && errno != EAGAIN) fail_to("read", name_);
    }
  }

  bool is_ready() override {
    pollfd request{.fd = descriptor_, .events = POLLIN};
    return is_regular_ || ::poll(&request, 1, 0) > 0;
  }

  std::string name() const override { return name_; }

 private:
  struct stat status() const {
    struct stat status{};
    ::fstat(descriptor_, &status);
    return status;
  }

  int descriptor_;
  std::string name_;
  bool is_regular_;
};

}  // namespace

std::unique_ptr<ByteSource> open_file(const std::string& path) {
  return std::make_unique<File>(open_descriptor(path), path);
}

std::unique_ptr<ByteSource> open_standard_input() {
  const std::string name = "<stdin>";
  const int descriptor = ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (descriptor < 0) fail_to("open", name);
  ::fcntl(descriptor, F_SETPIPE_SZ, 1 << 20);  // a fast writer then wakes us less often
  return std::make_unique<File>(descriptor, name);
}

}  // namespace lola

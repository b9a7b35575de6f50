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

  int descriptor() const { return descriptor_; }
  bool is_regular() const { return is_regular_; }

  struct stat status() const {
    struct stat status{};
    ::fstat(descriptor_, &status);
    return status;
  }

 private:
  int descriptor_;
  std::string name_;
  bool is_regular_;
};

// Polled rather than watched, which also works on network file systems.
class GrowingFile : public ByteSource {
 public:
  explicit GrowingFile(std::unique_ptr<File> file) : file_(std::move(file)) {}

  size_t read(std::span<char> into) override {
    constexpr std::chrono::milliseconds kPollInterval{20};
    while (!is_ready()) pause_for(kPollInterval);
    const size_t count = was_truncated() ? 0 : file_->read(into);
    position_ += static_cast<off_t>(count);
    const size_t kept = std::min(count, kTailSize);
    tail_.append(into.data() + count - kept, kept);
    tail_.erase(0, tail_.size() - std::min(tail_.size(), kTailSize));
    return count;
  }

  bool is_ready() override {
    return file_->status().st_size != position_ || was_truncated() || was_replaced();
  }

  std::string name() const override { return file_->name(); }

 private:
  static constexpr size_t kTailSize = 256;

  // The size alone would miss a file that has since grown back.
  bool was_truncated() const {
    std::string now(tail_.size(), '\0');
    const ssize_t count =
        ::pread(file_->descriptor(), now.data(), now.size(), position_ - std::ssize(now));
    return count >= 0 && (count != std::ssize(now) || now != tail_);
  }

  // While the new file is empty, its writer may still be writing to the old one.
  bool was_replaced() const {
    const struct stat ours = file_->status();
    struct stat named{};
    return ::stat(name().c_str(), &named) == 0 && named.st_size > 0 &&
           (named.st_ino != ours.st_ino || named.st_dev != ours.st_dev);
  }

  std::unique_ptr<File> file_;
  off_t position_ = 0;
  std::string tail_;  // the last bytes read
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

std::unique_ptr<ByteSource> open_growing_file(const std::string& path) {
  auto file = std::make_unique<File>(open_descriptor(path), path);
  if (!file->is_regular()) throw BadTrace(fmt::format("{}: --follow needs a regular file", path));
  return std::make_unique<GrowingFile>(std::move(file));
}

}  // namespace lola

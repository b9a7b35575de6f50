#include "host/destination.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <filesystem>

#include "core/digest.h"
#include "lola/fault.h"

namespace lola {
namespace {

// Nothing if the file is shorter than `size`.
std::optional<uint64_t> digest_tail(int file, uint64_t size) {
  constexpr uint64_t kTailSize = 4096;
  std::string tail(std::min(size, kTailSize), '\0');
  if (!read_all(file, tail, size - tail.size())) return std::nullopt;
  return Digest::of(tail);
}

}  // namespace

Destination::Destination(std::string what, std::string path, int stream)
    : what_(std::move(what)), path_(std::move(path)), stream_(stream) {}

std::string Destination::file_name() const { return std::filesystem::path(path_).filename(); }

bool Destination::continues() const {
  return restored_ && !path_.empty() && restored_->file_name == file_name();
}

void Destination::verify() const {
  if (!restored_ || path_.empty()) return;
  const Descriptor file(::open(path_.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (!continues()) {
    if (size_of_file(file.number()) == 0) return;
    throw BadState(
        fmt::format("{}: it is not where the saved run wrote {}, and is not empty", path_, what_));
  }
  if (digest_tail(file.number(), restored_->size) == restored_->tail_digest) return;
  throw BadState(
      fmt::format("{}: cannot carry on: it no longer holds the {} bytes of {} written before the "
                  "checkpoint; put it back, or give a new file another name",
                  path_, restored_->size, what_));
}

void Destination::open() {
  if (path_.empty()) return;
  std::error_code absent;
  is_regular_file_ = !std::filesystem::is_other(path_, absent);
  size_ = continues() ? restored_->size : 0;
  const int access = is_regular_file_ ? O_RDWR | O_CREAT | O_APPEND : O_WRONLY;
  file_ = Descriptor(::open(path_.c_str(), access | O_CLOEXEC, 0666));
  if (!file_.is_open() || (is_regular_file_ && ::ftruncate(file_.number(), size_) != 0)) {
    throw Fault(fmt::format("cannot write {} to {}: {}", what_, path_, error_text(errno)));
  }
}

void Destination::write(std::string_view text) {
  if (write_all(descriptor(), text)) {
    size_ += text.size();
    return;
  }
  if (errno == EPIPE) throw OutputClosed();
  throw Fault(fmt::format("cannot write {}{}{}: {}", what_, path_.empty() ? "" : " to ", path_,
                          error_text(errno)));
}

void Destination::persist(Archive& archive) {
  // A run that does without the file leaves it to the next.
  Mark mark = restored_.value_or(Mark{});
  if (is_regular_file_) mark = {file_name(), size_, digest_tail(descriptor(), size_).value_or(0)};
  archive.text(mark.file_name);
  archive.number(mark.size);
  archive.number(mark.tail_digest);
  if (archive.is_loading()) restored_ = std::move(mark);
}

}  // namespace lola

#include "host/destination.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "lola/fault.h"

namespace lola {
namespace {

std::string_view whole_lines(std::string_view text) { return text.substr(0, text.rfind('\n') + 1); }

}  // namespace

Destination::Destination(std::string what, std::string path, int stream)
    : what_(std::move(what)), path_(std::move(path)), stream_(stream) {}

std::string Destination::file_name() const { return std::filesystem::path(path_).filename(); }

bool Destination::continues() const {
  return restored_ && !path_.empty() && restored_->file_name == file_name();
}

void Destination::verify(bool is_input_live) {
  if (!restored_ || path_.empty()) return;
  const Descriptor file(::open(path_.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (!continues()) {
    if (size_of_file(file.number()) == 0) return;
    throw BadState(
        fmt::format("{}: it is not where the saved run wrote {}, and is not empty", path_, what_));
  }
  const bool fits = restored_->fits(file.number());
  if (fits && restored_->size > 0) return;
  sequel_ = restored_->rotated_sequel(path_);
  if (!sequel_ && !fits && is_input_live) sequel_.emplace();
  if (sequel_ || fits) return;
  throw BadState(
      fmt::format("{}: cannot carry on: it no longer holds the {} bytes of {} written before the "
                  "checkpoint; put it back, or give a new file another name",
                  path_, restored_->size, what_));
}

void Destination::open(std::string header) {
  header_ = std::move(header);
  if (path_.empty()) return put(header_);
  std::error_code absent;
  is_regular_file_ = !std::filesystem::is_other(path_, absent);
  file_ = open_path();
  if (continues()) written_ahead_ = restored_->written_ahead;
  const uint64_t kept = sequel_ ? take_up_sequel() : continues() ? restored_->size : 0;
  if (is_regular_file_ && ::ftruncate(file_.number(), kept) != 0) fail();
  if (kept == 0) put(header_);
}

Descriptor Destination::open_path() const {
  const int access = is_regular_file_ ? O_RDWR | O_CREAT | O_APPEND : O_WRONLY;
  Descriptor file(::open(path_.c_str(), access | O_CLOEXEC, 0666));
  if (!file.is_open()) fail();
  return file;
}

// Rotated files are not cut back, so what they got after the checkpoint is not written again.
// Gives the size of the whole lines in the file itself.
uint64_t Destination::take_up_sequel() {
  std::string own(size_of_file(file_.number()), '\0');
  if (!read_all(file_.number(), own, 0)) fail();
  sequel_->push_back(own);
  for (const std::string& text : *sequel_) {
    written_ahead_ += whole_lines(text).substr(text.starts_with(header_) ? header_.size() : 0);
  }
  sequel_->clear();
  return whole_lines(own).size();
}

void Destination::reopen() {
  if (!is_regular_file_) return;
  file_ = open_path();
  if (size_of_file(file_.number()) == 0) put(header_);
}

void Destination::write(std::string_view text) {
  if (ahead_taken_ < written_ahead_.size()) {
    const std::string_view ahead = std::string_view(written_ahead_).substr(ahead_taken_);
    const size_t same = whole_lines({text.begin(), std::ranges::mismatch(text, ahead).in1}).size();
    text.remove_prefix(same);
    ahead_taken_ = text.empty() ? ahead_taken_ + same : written_ahead_.size();
  }
  // It may have been copied and truncated.
  if (is_regular_file_ && !header_.empty() && !text.empty() && size_of_file(descriptor()) == 0)
    put(header_);
  put(text);
}

void Destination::put(std::string_view text) const {
  if (write_all(descriptor(), text)) return;
  if (errno == EPIPE) throw OutputClosed();
  fail();
}

void Destination::fail() const {
  throw Fault(fmt::format("cannot write {}{}{}: {}", what_, path_.empty() ? "" : " to ", path_,
                          error_text(errno)));
}

void Destination::persist(Archive& archive) {
  // A run that does without the file leaves it to the next.
  OutputMark mark = restored_.value_or(OutputMark());
  if (is_regular_file_) {
    mark = OutputMark::of(file_name(), descriptor());
    mark.written_ahead = written_ahead_.substr(ahead_taken_);
  }
  mark.persist(archive);
  if (archive.is_loading()) restored_ = std::move(mark);
}

}  // namespace lola

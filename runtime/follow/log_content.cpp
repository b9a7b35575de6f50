#include "follow/log_content.h"

#include <fcntl.h>
#include <fmt/format.h>

#include "lola/fault.h"
#include "system/descriptor.h"
#include "traces/filter.h"

namespace lola {
namespace {

constexpr size_t kContentChunk = size_t{1} << 16;
constexpr size_t kLongestHead = size_t{1} << 16;

}  // namespace

class LogContent::Raw final : public ByteSource {
 public:
  Raw(Descriptor file, std::string name) : path(std::move(name)), file_(std::move(file)) {
    look();
    offset_ = sparse_start = std::max<off_t>(::lseek(file_.number(), 0, SEEK_DATA), 0);
  }

  size_t read(std::span<char> into) override {
    const size_t count = is_ready() ? unread_.copy(into.data(), into.size()) : 0;
    unread_.remove_prefix(count);
    return count;
  }

  bool is_ready() override {
    if (unread_.empty() && offset_ < status.st_size && !was_truncated) read_chunk();
    return !unread_.empty() || is_whole;
  }

  std::string name() const override { return path; }

  bool look() {
    const off_t before = status.st_size;
    ::fstat(file_.number(), &status);
    was_truncated |= status.st_size < before;
    return status.st_size != before;
  }

  // The size alone would miss a file that has since grown back.
  bool check_for_truncation() {
    std::string now(tail_.size(), '\0');
    return was_truncated |= !read_all(file_.number(), now, offset_ - now.size()) || now != tail_;
  }

  std::string path;
  struct stat status{};
  off_t sparse_start = 0;
  bool is_compressed = false;
  bool is_whole = false;
  bool was_truncated = false;

 private:
  static constexpr size_t kTailSize = 1024;

  // The check comes second, so that nothing written after a truncation is taken for the old text.
  void read_chunk() {
    chunk_.resize(std::min<size_t>(kContentChunk, status.st_size - offset_));
    const ssize_t count = uninterrupted(
        [&] { return ::pread(file_.number(), chunk_.data(), chunk_.size(), offset_); });
    if (count < 0) {
      throw BadTrace(fmt::format("{}: cannot read the trace: {}", path, error_text(errno)));
    }
    was_truncated |= count == 0;
    if (check_for_truncation()) return;
    unread_ = {chunk_.data(), static_cast<size_t>(count)};
    if (offset_ == 0) {
      is_compressed = unread_.starts_with("\x1F\x8B") || unread_.starts_with("\x28\xB5\x2F\xFD");
    }
    offset_ += count;
    tail_ += unread_.substr(unread_.size() - std::min(unread_.size(), kTailSize));
    tail_.erase(0, tail_.size() - std::min(tail_.size(), kTailSize));
  }

  Descriptor file_;
  off_t offset_ = 0;
  std::string chunk_;
  std::string_view unread_;
  std::string tail_;  // the last bytes read
};

std::unique_ptr<LogContent> LogContent::open(const std::string& path) {
  Descriptor file(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (!file.is_open()) return nullptr;
  return std::unique_ptr<LogContent>(new LogContent(std::make_unique<Raw>(std::move(file), path)));
}

LogContent::LogContent(std::unique_ptr<Raw> raw)
    : raw_(raw.get()), unpacked_(decompressed(std::move(raw))), hole_(raw_->sparse_start) {
  read_head();
}

std::string LogContent::name() const { return raw_->path; }
void LogContent::rename(std::string path) { raw_->path = std::move(path); }
bool LogContent::look() { return raw_->look(); }
const struct stat& LogContent::status() const { return raw_->status; }
bool LogContent::check_for_truncation() { return raw_->check_for_truncation(); }
bool LogContent::was_truncated() const { return raw_->was_truncated; }
bool LogContent::is_compressed() const { return raw_->is_compressed; }
void LogContent::expect_no_more() { raw_->is_whole = true; }

size_t LogContent::read(std::span<char> into) {
  const size_t count = is_ready() ? buffer_.copy(into.data(), into.size(), taken_) : 0;
  taken_ += count;
  return count;
}

bool LogContent::is_ready() {
  while (taken_ == buffer_.size()) {
    buffer_.clear();
    taken_ = 0;
    if (!fetch()) return false;
  }
  return true;
}

void LogContent::read_head() {
  while (!has_whole_head_ && fetch()) {
  }
}

// False if there is no more for now.
bool LogContent::fetch() try {
  if (has_ended_ || !unpacked_->is_ready()) return false;
  char chunk[kContentChunk];
  std::string_view bytes(chunk, unpacked_->read(chunk));
  has_ended_ = bytes.empty();
  if (size_ == 0) skip_hole(bytes);
  buffer_ += bytes;
  size_ += bytes.size();
  if (!has_whole_head_) {
    head_ += bytes;
    const size_t wanted = std::min(head_.find('\n'), kLongestHead) + kHeadPastFirstLine;
    has_whole_head_ = head_.size() >= wanted;
    if (has_whole_head_) head_.resize(wanted);
  }
  return !has_ended_;
} catch (const BadTrace& bad) {
  damage_ = bad.message;
  has_ended_ = true;
  return false;
}

void LogContent::skip_hole(std::string_view& bytes) {
  const size_t zeros = std::min(bytes.find_first_not_of('\0'), bytes.size());
  hole_ += zeros;
  bytes.remove_prefix(zeros);
  // Big-endian UTF-16 and UTF-32 start with NULs of their own.
  const bool is_wide = bytes.size() > 1 && bytes[1] == '\0';
  const size_t own = hole_ == 2 && bytes.starts_with("\xFE\xFF") ? 2 : is_wide ? hole_ % 2 : 0;
  hole_ -= own;
  size_ += own;
  buffer_.append(own, '\0');
  head_.append(own, '\0');
}

}  // namespace lola

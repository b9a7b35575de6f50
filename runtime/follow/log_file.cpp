#include "follow/log_file.h"

#include <algorithm>

#include "formats/json_format.h"
#include "formats/reader.h"
#include "lola/fault.h"
#include "traces/filter.h"

namespace lola {

class LogFile::Lines final : public ByteSource {
 public:
  explicit Lines(LogFile& file) : file_(file) {}

  size_t read(std::span<char> into) override {
    const size_t count = std::min(into.size(), file_.lines_end_ - file_.taken_);
    file_.taken_ += file_.text_.copy(into.data(), count, file_.taken_);
    return count;
  }
  bool is_ready() override {
    return file_.taken_ < file_.lines_end_ || file_.fetch_lines() || file_.is_closed_;
  }
  std::string name() const override { return file_.content_->name(); }

 private:
  LogFile& file_;
};

LogFile::LogFile(std::unique_ptr<LogContent> content, Role role, LogFormat& format)
    : content_(content.get()),
      transcoded_(transcoded(std::move(content), format.encoding())),
      role_(role),
      format_(format),
      options_(format.options()) {
  if (role == Role::Copy) content_->expect_no_more();
}

// Whether it has found more.
bool LogFile::fetch_lines() {
  text_.erase(0, taken_);
  lines_end_ -= std::exchange(taken_, 0);
  while (transcoded_->is_ready()) {
    char chunk[size_t{1} << 16];
    const std::string_view fresh(chunk, transcoded_->read(chunk));
    if (fresh.empty()) break;
    text_ += fresh;
    if (const size_t last = fresh.find_last_of("\r\n"); last != fresh.npos) {
      lines_end_ = text_.size() - fresh.size() + last + 1;
      return true;
    }
    if (half_line().size() > options_.max_line_length) {
      lines_end_ = text_.size();  // for the reader to refuse
      return true;
    }
  }
  if (role_ == Role::Current && !content_->damage().empty()) throw BadTrace(content_->damage());
  if (role_ == Role::Current || !format_.is_closed(half_line())) return false;
  text_ += '\n';
  lines_end_ = text_.size();
  return true;
}

bool LogFile::try_begin() {
  for (bool may_have_more = true; may_have_more;) {
    may_have_more = fetch_lines();
    if (lines_end_ == 0) return false;
    const auto opening =
        format_.open(content_->name(), std::string_view(text_).substr(0, lines_end_),
                     content_->hole(), *before_, may_have_more || role_ == Role::Current);
    if (!opening) continue;
    begin(*opening);
    return true;
  }
  return false;
}

void LogFile::begin(const Opening& opening) {
  opening_ = opening;
  if (lines_end_ == 0) fetch_lines();
  if (lines_end_ > 0) {
    const size_t skipped = opening.skips_first_line ? text_.find_first_of("\r\n") : 0;
    const size_t half = half_line().size();
    text_.replace(0, std::min(skipped, lines_end_), opening.header + opening.start_of_line);
    lines_end_ = text_.size() - half;
  }
  if (format_.options().format == nullptr) format_.settle(text_.substr(0, lines_end_));

  options_ = format_.options();
  ReadOptions options = options_;
  options.skip = [this](const std::string& message) { refuse(message); };
  options.warn = [this](const std::string& message) {
    if (!is_rereading_) format_.warn(message);
  };
  options.show_header = [this](std::string_view line) {
    new_header_ = line;
    has_header_ = true;
  };
  options.first_line -= std::ranges::count(opening.header, '\n');
  reader_ = open_reader(std::make_unique<Lines>(*this), format_.schema(), options);
}

void LogFile::refuse(const std::string& message) const {
  if (is_rereading_) return;
  if (is_closed_) return format_.warn(message);
  if (!options_.skip) throw BadTrace(message);
  options_.skip(message);
}

std::optional<size_t> LogFile::try_read(EventSpan events) try {
  return reader_->try_read(events);
} catch (const BadTrace& bad) {
  if (!is_closed_) throw;
  format_.warn(bad.message);
  return 0;
}

bool LogFile::awaits_header() const {
  return has_begun() && !has_header_ && options_.format != &kJsonFormat;
}

std::string_view LogFile::unfinished_half_line() const {
  const bool is_dropped = has_turn() && !has_begun() && content_->hole() != before_->size;
  return is_dropped ? std::string_view(before_->half_line) : std::string_view();
}

Ending LogFile::ending() const {
  const bool has_no_line = !has_begun() && lines_end_ == 0;
  // The first byte is held back until a second one shows the encoding.
  std::string half(has_no_line && text_.empty() ? content_->head() : half_line());
  if (has_no_line && content_->hole() == before_->size) half.insert(0, before_->half_line);
  return {content_->size(), std::move(half), role_ == Role::Copy};
}

FileMark LogFile::mark() const {
  return {content_->head(), content_->status().st_ino, part, before_, opening_, is_superseded};
}

}  // namespace lola

#include "host/printer.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/json_writer.h"
#include "host/progress.h"
#include "lola/fault.h"
#include "lola/render.h"
#include "text/strings.h"

namespace lola {
namespace {

constexpr size_t kBufferSize = size_t{1} << 16;

bool is_same_file(int descriptor, int other_descriptor) {
  struct stat status{};
  struct stat other{};
  return ::fstat(descriptor, &status) == 0 && ::fstat(other_descriptor, &other) == 0 &&
         status.st_dev == other.st_dev && status.st_ino == other.st_ino;
}

}  // namespace

void print_message(std::string_view message) {
  const auto hidden = Progress::hide();
  write_all(STDERR_FILENO, std::string(message) + '\n');
}

void print_warning(const std::string& message) { print_message("warning: " + printable(message)); }

std::string style_of(const OutputOptions& options) {
  static constexpr const char* kRows[] = {"all", "changes", "last", "none"};
  std::string style =
      fmt::format("{} {}", kRows[static_cast<int>(options.rows)], lowercase(options.format->name));
  for (const Field& output : options.outputs) style.append(" ").append(output.name);
  return style;
}

Printer::Printer(const OutputOptions& options)
    : mode_(options.outputs.empty() ? Rows::None : options.rows),
      writer_(options.outputs, *options.format),
      style_(style_of(options)),
      output_("the rows", options.file, STDOUT_FILENO),
      alerts_{{"the alerts", "", STDERR_FILENO}},
      alert_records_{options.alerts_file == "-"
                         ? Destination("the alerts", "", STDOUT_FILENO)
                         : Destination("the alerts", options.alerts_file, -1)} {}

void Printer::open(bool is_input_live) {
  const bool needs_saved_rows = mode_ == Rows::Changes || mode_ == Rows::Last;
  if (restored_style_.value_or(style_) != style_ && (needs_saved_rows || output_.continues())) {
    throw BadState(fmt::format(
        "cannot carry on {} with other flags for the rows than the state was saved with",
        needs_saved_rows ? "--changes or --last" : "the --output file"));
  }
  output_.verify(is_input_live);
  alert_records_.destination.verify(is_input_live);
  output_.open(mode_ != Rows::None ? std::string(writer_.header()) : "");
  alert_records_.destination.open();
  is_open_ = true;
  shares_one_file_ = is_same_file(output_.descriptor(), STDERR_FILENO) ||
                     is_same_file(output_.descriptor(), alert_records_.destination.descriptor());
}

void Printer::reopen() {
  flush();
  for (Destination* destination : {&output_, &alert_records_.destination}) {
    try {
      destination->reopen();
    } catch (const Fault& fault) {
      print_warning(fault.message + "; keeping the file that was open");
    }
  }
}

void Printer::row(const void* row) {
  if (mode_ == Rows::Last) held_row_ = row;
  if (mode_ == Rows::Last || mode_ == Rows::None) return;
  const size_t offset = rows_.size();
  writer_.write(rows_, row);
  if (mode_ == Rows::Changes && rows_.view().substr(offset) == latest_row()) {
    return rows_.truncate(offset);
  }
  latest_offset_ = offset;
  latest_size_ = rows_.size() - offset;
  flush_if_full();
}

void Printer::repeat_row() {
  if (mode_ != Rows::All) return;
  char* end = rows_.room(latest_size_);
  rows_.commit(std::copy_n(rows_.view().data() + latest_offset_, latest_size_, end));
  flush_if_full();
}

void Printer::line(Instant /*instant*/, std::string_view row) {
  rows_ << row;
  flush_if_full();
}

void Printer::alert(Instant instant, const String& message) { keyed_alert(instant, {}, message); }

void Printer::keyed_alert(Instant instant, const String& key, const String& message) {
  if (shares_one_file_ && has_unwritten_rows()) flush();
  ++alert_count_;
  write_int(alerts_.text << "trigger at instant ", instant);
  alerts_.text << ": " << printable(message.view()) << '\n';
  if (alert_records_.destination.is_wanted()) {
    write_int(alert_records_.text << "{\"instant\":", instant);
    if (!key.view().empty()) alert_records_.text << ",\"key\":" << key.view();
    write_json_string(alert_records_.text << ",\"message\":", message.view());
    alert_records_.text << "}\n";
  }
  if (alerts_.text.size() >= kBufferSize) flush_alerts();
}

inline void Printer::flush_if_full() {
  if (rows_.size() - written_ >= kBufferSize) flush();
}

void Printer::Queue::flush() {
  const std::string_view waiting = text.view();
  text.truncate(0);
  destination.write(waiting);
}

void Printer::flush_alerts() {
  if (alerts_.text.size() > 0) Progress::hide();
  alert_records_.flush();
  alerts_.flush();
}

void Printer::flush() {
  flush_alerts();
  if (!has_unwritten_rows()) return;
  // What fails to be written is not tried again.
  output_.write(rows_.view().substr(std::exchange(written_, rows_.size())));
  rows_.keep(std::exchange(latest_offset_, 0), latest_size_);
  written_ = latest_size_;
}

void Printer::finish() {
  if (!is_open_) return;
  if (held_row_ != nullptr) {
    writer_.write(rows_, std::exchange(held_row_, nullptr));
  } else if (mode_ == Rows::Last) {
    rows_ << std::string(latest_row());  // as restored
  }
  flush();
}

bool Printer::may_print_to_terminal() const {
  if (mode_ == Rows::None || mode_ == Rows::Last) return false;
  struct stat status{};
  ::fstat(output_.descriptor(), &status);
  return !S_ISREG(status.st_mode) &&
         (!S_ISCHR(status.st_mode) || ::isatty(output_.descriptor()) == 1);
}

void Printer::persist(Archive& archive) {
  std::string style = style_;
  TextBuilder held;
  if (held_row_ != nullptr) writer_.write(held, held_row_);
  std::string latest(held_row_ != nullptr ? held.view() : latest_row());
  archive.text(style);
  archive.text(latest);
  archive.number(alert_count_);
  output_.persist(archive);
  alert_records_.destination.persist(archive);
  if (!archive.is_loading()) return;
  restored_style_ = style;
  if (style == style_) rows_ << latest;
  written_ = latest_size_ = rows_.size();
}

std::vector<int> Printer::files() const {
  std::vector<int> descriptors;
  for (const Destination* destination : {&output_, &alert_records_.destination}) {
    if (destination->is_regular_file()) descriptors.push_back(destination->descriptor());
  }
  return descriptors;
}

}  // namespace lola

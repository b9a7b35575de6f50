#include "main/printer.h"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <system_error>
#include <utility>

#include "io/json_writer.h"
#include "lola/fault.h"
#include "lola/render.h"

namespace lola {
namespace {

constexpr size_t kBufferSize = size_t{1} << 16;

// Returns 0, or the error's number.
int write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd request{.fd = descriptor, .events = POLLOUT};
      ::poll(&request, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

void check_write(int error, const std::string& what) {
  if (error == EPIPE) throw OutputClosed();
  if (error != 0)
    throw Fault("cannot write " + what + ": " + std::generic_category().message(error));
}

bool is_same_file(int descriptor, int other_descriptor) {
  struct stat status {};
  struct stat other {};
  return ::fstat(descriptor, &status) == 0 && ::fstat(other_descriptor, &other) == 0 &&
         status.st_dev == other.st_dev && status.st_ino == other.st_ino;
}

}  // namespace

void print_message(std::string_view message) {
  write_all(STDERR_FILENO, std::string(message) + '\n');
}

Printer::Printer(const OutputOptions& options)
    : mode_(options.outputs.empty() ? Rows::None : options.rows),
      writer_(options.outputs, options.format),
      shares_one_file_(is_same_file(STDOUT_FILENO, STDERR_FILENO)) {
  if (mode_ != Rows::None) rows_ << writer_.header();
}

void Printer::row(const void* row) {
  if (mode_ == Rows::Last) held_row_ = row;
  if (mode_ == Rows::Last || mode_ == Rows::None) return;
  const size_t offset = rows_.size();
  writer_.write(rows_, row);
  if (mode_ == Rows::Changes &&
      rows_.view().substr(offset) == rows_.view().substr(latest_offset_, latest_size_)) {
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

void Printer::alert(Instant instant, const String& message) {
  if (shares_one_file_ && has_unwritten_rows()) flush();
  ++alert_count_;
  write_int(alerts_ << "trigger at instant ", instant);
  alerts_ << ": " << printable(message.view()) << '\n';
  if (alerts_.size() >= kBufferSize) flush_alerts();
}

inline void Printer::flush_if_full() {
  if (rows_.size() - written_ >= kBufferSize) flush();
}

void Printer::flush_alerts() {
  if (alerts_.size() == 0) return;
  const int error = write_all(STDERR_FILENO, alerts_.view());
  alerts_.truncate(0);
  check_write(error, "the alerts");
}

void Printer::flush() {
  flush_alerts();
  if (!has_unwritten_rows()) return;
  const int error = write_all(STDOUT_FILENO, rows_.view().substr(written_));
  rows_.keep(std::exchange(latest_offset_, 0), latest_size_);
  written_ = latest_size_;
  check_write(error, "the rows");
}

void Printer::finish() {
  if (held_row_ != nullptr) writer_.write(rows_, std::exchange(held_row_, nullptr));
  flush();
}

}  // namespace lola

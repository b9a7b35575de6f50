#pragma once

#include <exception>
#include <string_view>

#include "io/row_writer.h"
#include "io/text_builder.h"
#include "lola/program.h"
#include "main/options.h"

namespace lola {

// Nothing reads the rows any more, as after `| head`.
struct OutputClosed : std::exception {};

// Writes a line to standard error in one piece, so that two threads' lines do not mix.
void print_message(std::string_view message);

// Prints rows on standard output and alerts on standard error, through buffers.
class Printer final : public Sink {
 public:
  explicit Printer(const OutputOptions& options);

  void row(const void* row) override;
  void repeat_row() override;
  void alert(Instant instant, const String& message) override;

  void flush_alerts();
  // Throws OutputClosed, or a Fault if the write fails.
  void flush();
  // Prints the row that --last has held back, and flushes.
  void finish();

  uint64_t alert_count() const { return alert_count_; }

 private:
  using Rows = OutputOptions::Rows;

  bool has_unwritten_rows() const { return rows_.size() > written_; }
  void flush_if_full();

  Rows mode_;
  RowWriter writer_;
  bool shares_one_file_;  // so alerts and rows must leave in their order

  TextBuilder rows_;
  size_t written_ = 0;  // a flush keeps the latest row, already written, at the front
  size_t latest_offset_ = 0;
  size_t latest_size_ = 0;
  const void* held_row_ = nullptr;

  TextBuilder alerts_;
  uint64_t alert_count_ = 0;
};

}  // namespace lola

#pragma once

#include <string_view>

#include "core/text_builder.h"
#include "flags/options.h"
#include "host/destination.h"
#include "lola/program.h"
#include "partition/lines.h"
#include "traces/row_writer.h"

namespace lola {

// Writes a line to standard error in one piece, so that two threads' lines do not mix.
void print_message(std::string_view message);
void print_warning(const std::string& message);

// All the options that shape the rows, as text.
std::string style_of(const OutputOptions& options);

// Prints rows and alerts, through buffers.
class Printer final : public Sink, public LineSink, public SavedOutput {
 public:
  explicit Printer(const OutputOptions& options);

  // Comes after any state has been restored, and before the first row.
  void open(bool is_input_live);
  // After the files have been rotated.
  void reopen();

  void row(const void* row) override;
  void repeat_row() override;
  void alert(Instant instant, const String& message) override;
  void line(Instant instant, std::string_view row) override;
  void keyed_alert(Instant instant, const String& key, const String& message) override;

  void flush_alerts();
  // Throws OutputClosed, or a Fault if the write fails.
  void flush() override;
  // Prints the row that --last has held back, and flushes.
  void finish();

  uint64_t alert_count() const { return alert_count_; }
  // Whether rows may appear there before the end, directly or through a pipe. Follows `open`.
  bool may_print_to_terminal() const;

  void persist(Archive& archive) override;
  std::vector<int> files() const override;
  bool has_new_file() const override {
    return output_.is_new_file() || alert_records_.destination.is_new_file();
  }

 private:
  using Rows = OutputOptions::Rows;

  // Text on its way to a destination.
  struct Queue {
    void flush();

    Destination destination;
    TextBuilder text;
  };

  bool has_unwritten_rows() const { return rows_.size() > written_; }
  std::string_view latest_row() const { return rows_.view().substr(latest_offset_, latest_size_); }
  void flush_if_full();

  Rows mode_;
  RowWriter writer_;
  std::string style_;
  std::optional<std::string> restored_style_;
  bool is_open_ = false;
  bool shares_one_file_ = false;  // so alerts and rows must leave in their order

  Destination output_;
  TextBuilder rows_;
  size_t written_ = 0;  // a flush keeps the latest row, already written, at the front
  size_t latest_offset_ = 0;
  size_t latest_size_ = 0;
  const void* held_row_ = nullptr;

  Queue alerts_;
  Queue alert_records_;
  uint64_t alert_count_ = 0;
};

}  // namespace lola

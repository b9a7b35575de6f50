#pragma once

#include <memory>
#include <string>

#include "traces/event_reader.h"
#include "traces/mismatch.h"
#include "traces/text_window.h"

namespace lola {

// One format's way from text to events. Each has a fast path for records in the usual spelling, and
// a general one that takes every spelling and says what is wrong with a record.
class RecordDecoder {
 public:
  RecordDecoder(TextWindow& window, const ReadOptions& options)
      : window_(window), options_(options) {}
  virtual ~RecordDecoder() = default;

  // Decodes records up to the first that is unusual or incomplete, and returns their number.
  virtual size_t decode_usual(EventSpan events) = 0;

  // Decodes one record, or returns false if the window holds no whole one. A bad record is consumed
  // and throws Mismatch; a fault that leaves no way on throws BadTrace.
  virtual bool decode_any(void* event) = 0;

  // "file:line" of the record last decoded or refused.
  std::string position() const;
  // The whole message about the record last refused.
  std::string describe(const Mismatch& mismatch) const;

 protected:
  bool is_too_long(size_t length) const { return length > options_.max_line_length; }
  // The refusal of the record that starts the window, whole or not.
  Mismatch too_long() const;
  // Drops text as it arrives, up to the next line break. False while `is_dropping_line_`.
  bool drop_line();
  // So that the refusal of a record says how many lines go with it.
  void note_extent(std::string_view record);

  TextWindow& window_;
  const ReadOptions& options_;
  uint64_t record_line_ = 1;
  bool is_dropping_line_ = false;

 private:
  uint64_t last_line_ = 0;
};

}  // namespace lola

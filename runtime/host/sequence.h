#pragma once

#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "traces/event_reader.h"

namespace lola {

// Sees that events come each once and in order, by a field that numbers them.
class SequenceCheck {
 public:
  // A gap or a repeat ends the trace, unless the options say to skip bad input.
  SequenceCheck(std::string field, Schema schema, const ReadOptions& options);
  SequenceCheck(const SequenceCheck&) = delete;
  SequenceCheck& operator=(const SequenceCheck&) = delete;

  // The given schema and the field. Open readers with it.
  Schema schema() const { return schema_; }

  // A new source starts, whose first events may have been seen already.
  void allow_overlap() { may_overlap_ = true; }

  std::optional<Int> last() const { return last_; }
  // Where a reader puts the number of the event that it reads.
  Int* latest() { return &shape_.number; }
  void resume_after(Int last) { last_ = last; }

  // EventReader::try_read, less the events that have been seen.
  std::optional<size_t> try_read(EventReader& reader, EventSpan events);

 private:
  // Events have no room for the number, so it is read into a box that lives here.
  struct NumberShape : Shape {
    mutable Int number = 0;
  };

  bool admit(Int number, const EventReader& reader);
  void report(const EventReader& reader, const std::string& problem,
              const ReadOptions::Report& report_to) const;

  std::string field_;
  const ReadOptions& options_;
  NumberShape shape_;
  std::vector<Input> schema_;
  std::optional<Int> last_;
  bool may_overlap_ = false;
  std::exception_ptr failure_;  // held back until the events before it have been returned
};

}  // namespace lola

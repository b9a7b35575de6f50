#pragma once

#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "io/event_reader.h"

namespace lola {

// Sees that events come each once and in order, by a field that numbers them.
class SequenceCheck {
 public:
  // With `skip`, a gap or a repeat is reported to it and does not end the trace.
  SequenceCheck(std::string field, Schema schema, ReadOptions::Report skip);
  SequenceCheck(const SequenceCheck&) = delete;
  SequenceCheck& operator=(const SequenceCheck&) = delete;

  // The given schema and the field. Open readers with it.
  Schema schema() const { return schema_; }

  // A new source starts, whose first events may have been seen already.
  void allow_overlap() { may_overlap_ = true; }

  // EventReader::try_read, less the events that have been seen.
  std::optional<size_t> try_read(EventReader& reader, EventSpan events);

 private:
  // Events have no room for the number, so it is read into a box that lives here.
  struct NumberShape : Shape {
    mutable Int number = 0;
  };

  bool admit(Int number, const EventReader& reader);
  void report(const EventReader& reader, const std::string& problem) const;

  std::string field_;
  ReadOptions::Report skip_;
  NumberShape shape_;
  std::vector<Input> schema_;
  std::optional<Int> last_;
  bool may_overlap_ = false;
  std::exception_ptr failure_;  // held back until the events before it have been returned
};

}  // namespace lola

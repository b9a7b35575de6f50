#include "host/sequence.h"

#include <fmt/format.h>

#include "lola/fault.h"

namespace lola {

SequenceCheck::SequenceCheck(std::string field, Schema schema, const ReadOptions& options)
    : field_(std::move(field)), options_(options), schema_(schema.begin(), schema.end()) {
  static constexpr BoxOps kNumberOps{.open = [](const Shape& box, void* /*event*/) -> void* {
    return &static_cast<const NumberShape&>(box).number;
  }};
  shape_ = {{.kind = Shape::Kind::Box, .name = "Int", .value = &kIntShape, .box = &kNumberOps}};
  schema_.push_back({.path = field_, .slot = {&shape_, 0}});
}

std::optional<size_t> SequenceCheck::try_read(EventReader& reader, EventSpan events) {
  if (failure_) std::rethrow_exception(failure_);
  size_t count = 0;
  try {
    while (count < events.capacity) {
      const std::optional<size_t> read = reader.try_read(events.subspan(count, 1));
      if (read != 1) return count > 0 ? count : read;
      if (admit(shape_.number, reader)) ++count;
    }
  } catch (...) {
    if (count == 0) throw;
    failure_ = std::current_exception();
  }
  return count;
}

bool SequenceCheck::admit(Int number, const EventReader& reader) {
  if (last_ && number <= *last_) {
    if (may_overlap_) return false;
    report(reader, fmt::format("out of sequence: {} follows {}", number, *last_), options_.skip);
    return false;
  }
  if (last_ && number - 1 != *last_) {
    report(reader, fmt::format("gap in the sequence: expected {}, found {}", *last_ + 1, number),
           options_.warn);
  }
  last_ = number;
  may_overlap_ = false;
  return true;
}

void SequenceCheck::report(const EventReader& reader, const std::string& problem,
                           const ReadOptions::Report& report_to) const {
  const std::string message =
      fmt::format("{}: field \"{}\": {}", reader.position(), field_, problem);
  if (!options_.skip) throw BadTrace(message);
  if (report_to) report_to(message);
}

}  // namespace lola

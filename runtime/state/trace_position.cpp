#include "state/trace_position.h"

namespace lola {

void TracePosition::start_source(std::string file_name, bool is_past) {
  part = {std::move(file_name)};
  is_in_past = is_past;
  has_ended = false;
}

void TracePosition::persist(Archive& archive) {
  archive.number(all_events);
  part.persist(archive);
  archive.number(is_in_past);
  archive.number(has_ended);
  std::vector<TracePart> parts = *earlier;
  parts.resize(archive.exchange(std::ssize(parts)));
  for (TracePart& one : parts) one.persist(archive);
  earlier = std::make_shared<std::vector<TracePart>>(std::move(parts));
  archive.text(sequence_field);
  if (archive.exchange(sequence.has_value()) != 0)
    sequence = archive.exchange(sequence.value_or(0));
  if (archive.version < 2 || archive.exchange(log != nullptr) == 0) return;
  LogPosition place = log != nullptr ? *log : LogPosition();
  place.persist(archive);
  if (archive.is_loading()) log = std::make_shared<LogPosition>(std::move(place));
}

}  // namespace lola

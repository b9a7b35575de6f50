#pragma once

// The language's `Trace`, the log behind `history`, and the reading of either.

#include <memory>
#include <optional>

#include "lola/external_trace.h"
#include "lola/history.h"
#include "lola/list.h"

namespace lola {

struct Trace {
  enum class Kind : Tag { Range, File, Command };

  Kind kind = Kind::Range;
  Instant first = 1;
  Instant last = 0;
  List<String> words;  // the path, or the program and its arguments
  Site site = nullptr;
};

inline Trace trace_range(Instant first, Instant last, Site site) {
  return {Trace::Kind::Range, first, last, {}, site};
}
inline Trace trace_file(const String& path, Site site) {
  return {Trace::Kind::File, 1, 0, List<String>::of(path), site};
}
inline Trace trace_command(const List<String>& command, Site site) {
  return {Trace::Kind::Command, 1, 0, command, site};
}

// A value and its shape; without one, nothing.
struct Reflected {
  const Shape* shape = nullptr;
  const void* value = nullptr;
};

struct ReflectedArray {
  const Shape* shape;
  const void* first;
  size_t count;
  size_t stride;
};

// A monitor's own events, each with a note: what a `when` clause needs to judge it later.
class EventLog {
 public:
  void record(Context& context, Instant instant, Schema schema, const void* event, Reflected note);
  void record_under(const ReflectedArray& keys, Context& context, Instant instant, Schema schema,
                    const void* event, Reflected note);

  void persist(Archive& archive) { history_.persist(archive); }

 private:
  friend class Replay;
  History history_;
};

// Where a Range is read from.
struct OwnEvents {
  EventLog* log = nullptr;
  Schema schema;       // as recorded
  Instant latest = 0;  // the last instant on offer
  Reflected key;       // if they were recorded under keys
};

// The events of a Trace, one at a time.
class Replay {
 public:
  // `wanted` are the fields that the reader needs.
  Replay(Context& context, const Trace& trace, Schema wanted, const OwnEvents& own);

  bool next(void* event);

  bool is_own() const { return recall_ != nullptr; }
  void read_note(const Shape& shape, void* note);

 private:
  bool next_own(void* event);

  Site site_;
  Schema wanted_;
  Schema recorded_;
  std::unique_ptr<Recall> recall_;
  std::unique_ptr<ExternalTrace> external_;
  std::string_view note_;
};

}  // namespace lola

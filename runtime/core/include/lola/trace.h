#pragma once

// The language's `Trace`: it names events, which lola/recall.h reads.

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

}  // namespace lola

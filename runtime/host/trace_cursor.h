#pragma once

// A monitor's input, for programs that look into a trace instead of printing rows.

#include <map>
#include <memory>
#include <string>

#include "lola/context.h"
#include "lola/shape.h"

namespace CLI {
class App;
}

namespace lola {

struct Options;

// TRACE, and those flags of a monitor that say how to read it and its pasts.
class TraceFlags {
 public:
  TraceFlags();
  ~TraceFlags();

  void add_to(CLI::App& command);

  const std::string& trace() const;
  const Settings& settings() const;
  // Whether events come from this file.
  bool reads(const std::string& path) const;

  // Fills in the text of each numbered line, if the file can be read a second time.
  void read_lines(const std::string& path, std::map<uint64_t, std::string>& lines) const;

 private:
  friend class TraceCursor;
  std::unique_ptr<Options> options_;
};

// The events one at a time, with progress shown on a terminal. Throws BadTrace.
class TraceCursor {
 public:
  struct Place {
    std::string_view file;  // until the next event
    uint64_t line;
  };

  TraceCursor(const TraceFlags& flags, Schema schema, std::string_view assumed_format);
  ~TraceCursor();

  // Fills in the next event and says where it starts. Nothing at the end.
  std::optional<Place> next(void* event);

  void count_alert();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lola

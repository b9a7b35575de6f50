#pragma once

// Runs one specification on its traces. Each run is a process of its own, as it would be for a
// user.

#include <set>

#include "driver/subprocess.h"
#include "regression/discover.h"

namespace lolac::regression {

struct Outcome {
  int status = 0;
  std::string rows;
  std::string alerts;
  std::string errors;      // all of standard error, alerts included
  std::set<size_t> fired;  // the triggers, from 0 in the order declared
  double seconds = 0;
};

// `build` and then any number of `run`s, which may be concurrent. Both may throw BadTest.
class Runner {
 public:
  Runner(const Suite& suite, bool interprets, const driver::ScratchFolder& parent)
      : suite_(suite), interprets_(interprets), scratch_(parent / "") {}

  void build() const;
  Outcome run(const Case& test) const { return run(test, suite_.settings.monitor_flags); }
  Outcome run(const Case& test, const std::vector<std::string>& monitor_flags) const;

 private:
  std::vector<std::string> lolac_words() const;
  Outcome execute(std::vector<std::string> words) const;

  const Suite& suite_;
  bool interprets_;
  driver::ScratchFolder scratch_;
};

}  // namespace lolac::regression

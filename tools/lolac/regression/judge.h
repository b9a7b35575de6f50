#pragma once

// Decides whether a test has passed. Each function gives the reason if it has not.

#include "regression/runner.h"
#include "regression/specification.h"

namespace lolac::regression {

using Failure = std::optional<std::string>;

// Of a specification that is expected not to compile.
Failure judge_rejection(const Settings& settings, const Specification& specification);

// One run of one trace.
struct Trial {
  Failure judge() const;

  // Makes this run the expected one. A bad trace or a fault is not accepted unless it is declared.
  Failure update() const;

  const Settings& settings;
  const Specification& specification;
  const Runner& runner;
  const Case& test;
  const Outcome& run;
};

}  // namespace lolac::regression

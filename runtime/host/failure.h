#pragma once

#include <string>

#include "flags/options.h"

namespace lola {

struct Failure {
  // What the exception being handled means for the user.
  static Failure current();

  ExitStatus status;
  std::string message;
};

}  // namespace lola

#pragma once

#include "options.h"

namespace lola::ddos {

// Examines every batch that the options name, and returns the exit status. A batch that cannot be
// read does not keep the others from being examined.
int scan(const Options& options);

}  // namespace lola::ddos

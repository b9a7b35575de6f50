#pragma once

#include "lola/program.h"

namespace lola {

// `on_deep_stack` for any function that gives an int.
template <class Work>
int with_deep_stack(Work work) {
  return on_deep_stack([](void* state) -> int { return (*static_cast<Work*>(state))(); }, &work);
}

}  // namespace lola

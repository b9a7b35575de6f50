#pragma once

#include <utility>

#include "lola/compare.h"

namespace lola {

enum class MaybeTag : Tag { Nothing, Just };

// Laid out like every other sum: a tag, then fields that hold their defaults when unused.
template <class T>
struct Maybe {
  MaybeTag tag = MaybeTag::Nothing;
  T value{};

  using Members = lola::Members<&Maybe::tag, &Maybe::value>;
  explicit operator bool() const { return tag == MaybeTag::Just; }
};

template <class T>
Maybe<T> just(T value) {
  return {MaybeTag::Just, std::move(value)};
}

}  // namespace lola

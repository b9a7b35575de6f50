#pragma once

#include <type_traits>

namespace lolac {

// One visitor out of several lambdas, for std::visit.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

// Lets one case of a visitor serve several kinds. Unlike a bare `auto`, it leaves a new kind
// without a case, which the C++ compiler then reports.
template <class T, class... Kinds>
concept AnyOf = (std::is_same_v<std::remove_cvref_t<T>, Kinds> || ...);

}  // namespace lolac

#pragma once

// Every name and literal that comes from a specification passes through here on its way to C++.
//
// A user's name ends in an underscore, or in one of the emitter's suffixes such as `_past`. No
// keyword, macro or name of the emitter's own does, so none can collide.

#include <set>
#include <string>
#include <string_view>

namespace lolac::codegen {

// The names of one C++ scope.
class Namer {
 public:
  // Letters, digits and inner underscores, resembling `wish` and unlike any given before.
  std::string stem(std::string_view wish);
  std::string name(std::string_view wish) { return stem(wish) + "_"; }

 private:
  std::set<std::string> taken_;
};

// A C++ string literal of exactly these bytes; it is as safe inside a comment.
std::string quote(std::string_view text);

// The same as a std::string_view, which may hold a NUL.
std::string quote_view(std::string_view text);

// Text made fit for a `//` comment.
std::string for_comment(std::string_view text);

}  // namespace lolac::codegen

#include "traces/mismatch.h"

#include <fmt/format.h>

#include <vector>

#include "core/shapes.h"
#include "text/spelling.h"
#include "text/strings.h"

namespace lola {
namespace {

std::string listed(std::span<const std::string_view> names) {
  constexpr size_t kMostListed = 12;
  std::string list;
  for (const std::string_view name : names.first(std::min(names.size(), kMostListed))) {
    list += fmt::format("{}\"{}\"", list.empty() ? "" : ", ", excerpt(name));
  }
  return names.size() > kMostListed ? list + ", ..." : list;
}

std::string constructors_of(const Shape& shape) {
  std::vector<std::string_view> names;
  names.reserve(shape.variants.size());
  for (const Variant& variant : shape.variants) names.push_back(variant.name);
  return fmt::format("{} (one of {})", shape.name, listed(names));
}

}  // namespace

Mismatch::Mismatch(std::string_view expected, std::string_view found)
    : problem_(fmt::format("expected {}, found {}", expected, found)) {}

Mismatch::Mismatch(const Shape& expected, std::string_view found)
    : Mismatch(is_enumeration(expected) ? constructors_of(expected) : std::string(expected.name),
               found) {}

Mismatch& Mismatch::within(std::string_view step) {
  if (step.empty()) return *this;
  path_ = excerpt(step) + (path_.empty() || path_.starts_with('[') ? "" : ".") + path_;
  return *this;
}

std::string Mismatch::describe() const {
  return path_.empty() ? problem_ : fmt::format("field \"{}\": {}", path_, problem_);
}

Mismatch missing(std::string_view noun, std::string_view name, const Shape& shape,
                 std::span<const std::string_view> present) {
  std::string found = fmt::format("no such {}", noun);
  if (const auto nearest = nearest_name(name, present)) {
    found += fmt::format("; the nearest is \"{}\"", excerpt(*nearest));
  } else if (!present.empty()) {
    found += fmt::format(" among {}", listed(present));
  }
  return Mismatch(unboxed(shape).name, found).within(name);
}

Tag tag_named(const Shape& shape, std::string_view name) {
  const auto found = std::ranges::find(shape.variants, name, &Variant::name);
  if (found != shape.variants.end()) return found - shape.variants.begin();
  throw Mismatch(constructors_of(shape), fmt::format("\"{}\"", excerpt(name)));
}

}  // namespace lola

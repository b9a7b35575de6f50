#pragma once

#include <exception>
#include <span>
#include <string>
#include <string_view>

#include "lola/shape.h"

namespace lola {

// What is wrong with one record of a trace. The field's path is added on the way out of the value,
// and the file and line by the reader.
class Mismatch : public std::exception {
 public:
  explicit Mismatch(std::string problem) : problem_(std::move(problem)) {}
  Mismatch(std::string_view expected, std::string_view found);
  Mismatch(const Shape& expected, std::string_view found);

  const char* what() const noexcept override { return problem_.c_str(); }

  // `step` is a field's name, or an index in brackets.
  Mismatch& within(std::string_view step);
  std::string describe() const;

 private:
  std::string problem_;
  std::string path_;
};

// `noun` is "field" or "column"; `present` holds the names that the record does have.
Mismatch missing(std::string_view noun, std::string_view name, const Shape& shape,
                 std::span<const std::string_view> present);

// A constructor's number. Throws a Mismatch that lists the constructors.
Tag tag_named(const Shape& shape, std::string_view name);

}  // namespace lola

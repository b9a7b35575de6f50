#pragma once

#include <cstddef>

// A few lines can ask for a type of exponential size, or a pattern match of exponential cost.
namespace lolac::types {

constexpr size_t kLargestType = 10'000;  // in parts, written out in full
constexpr size_t kMostInferenceSteps = 100'000'000;
constexpr size_t kMostTerms = 5'000'000;
constexpr size_t kMostNodes = 2'000'000;  // expressions and patterns, once sugar is gone
constexpr size_t kMostCoverageSteps = 1'000'000;

// Thrown on passing one of them.
struct TooLarge {};

}  // namespace lolac::types

#include "host/input_warnings.h"

#include <fmt/format.h>

#include "host/printer.h"

namespace lola {
namespace {

constexpr uint64_t kMostBadLinesShown = 100;
// So that the first few lines of live input are not taken for all of it.
constexpr std::chrono::seconds kTimeToOccur{3};

}  // namespace

InputWarnings::InputWarnings(InputOptions& input, Schema schema) : census_(schema) {
  input.reading.census = &census_;
  input.reading.warn = print_warning;
  if (!input.skips_bad_input) return;
  input.reading.skip = [this](const std::string& message) {
    if (++bad_lines_ <= kMostBadLinesShown) print_warning(message);
  };
}

void InputWarnings::remind() {
  if (!census_.has_news()) return;
  if (!first_pause_) first_pause_ = Clock::now();
  if (Clock::now() - *first_pause_ >= kTimeToOccur) census_.report(print_warning);
}

bool InputWarnings::conclude(bool has_events) {
  census_.report(print_warning);
  if (bad_lines_ == 0) return true;
  std::string summary =
      fmt::format("skipped {} bad line{}", bad_lines_, bad_lines_ == 1 ? "" : "s");
  if (bad_lines_ > kMostBadLinesShown) {
    summary += fmt::format("; the first {} are shown", kMostBadLinesShown);
  }
  print_warning(summary);
  return has_events;
}

}  // namespace lola

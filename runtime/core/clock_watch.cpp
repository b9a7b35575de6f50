#include "lola/clock_watch.h"

#include <charconv>

namespace lola {
namespace {

std::string timestamp_text(double timestamp) {
  char text[32];
  return {text, std::to_chars(text, std::end(text), timestamp, std::chars_format::general, 16).ptr};
}

}  // namespace

void ClockWatch::note_late(Context& context, double clock, double timestamp) {
  // The unit is unknown. But in any unit, the time since 1970 is some 500,000 hours.
  const double hour = std::max(3600.0, __builtin_fabs(clock) / 500'000), month = 720 * hour;
  const double lag = clock - timestamp;
  if (lag <= hour) {
    late_events_ = 0;
    return;
  }
  if (late_events_++ == 0) first_late_ = timestamp;
  // A few stragglers after a real gap are not enough, and neither is a placeholder such as 0.
  const bool has_gone_on =
      late_events_ >= 3 && timestamp > first_late_ && late_events_ * lag > month;
  // If the clock came here in small steps, it is more likely that the events are old.
  const bool has_leapt = longest_step_ == 0 || longest_step_ > lag / 2;
  if (!has_gone_on || !(has_leapt || late_events_ >= 1000) || context.has_warned()) return;
  context.warn_once("the timestamp " + timestamp_text(clock) +
                    " is far ahead of those that follow it, such as " + timestamp_text(timestamp) +
                    "; windows and deadlines stand still until they catch up");
}

}  // namespace lola

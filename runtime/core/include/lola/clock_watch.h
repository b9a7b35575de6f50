#pragma once

#include <algorithm>

#include "lola/context.h"
#include "lola/numbers.h"

namespace lola {

// Notices that a timestamp far in the future has stopped a clock which never goes back. It only
// warns, so it is not saved.
class ClockWatch {
 public:
  // Whether the timestamp moves the clock on.
  bool advances(Context& context, double clock, double timestamp) {
    if (timestamp > clock && timestamp < kInfinity) {
      if (clock > -kInfinity) longest_step_ = std::max<float>(longest_step_, timestamp - clock);
      late_events_ = 0;
      return true;
    }
    if (timestamp < clock && timestamp > -kInfinity) note_late(context, clock, timestamp);
    return false;
  }

 private:
  void note_late(Context& context, double clock, double timestamp);

  double first_late_ = 0;
  float longest_step_ = 0;    // of the clock; 0 until it has been seen to move
  uint32_t late_events_ = 0;  // in a row, and far behind
};

}  // namespace lola

// Two monitors watch one flight, and one of them is saved and restored halfway.

#include <iostream>
#include <span>

#include "battery.h"
#include "geofence.h"

namespace {

struct Telemetry {
  geofence::Point position;
  double volts;
};

constexpr Telemetry kOutward[] = {{{0, 0}, 12.4}, {{30, 40}, 10.2}, {{60, 80}, 11.5}};
constexpr Telemetry kOnward[] = {{{90, 120}, 10.4}, {{30, 40}, 10.1}};

void print_alert(lola::Instant instant, std::string_view message) {
  std::cout << "alert at " << instant << ": " << message << '\n';
}

geofence::Monitor make_fence() {
  geofence::Monitor fence;
  fence.on_alert = print_alert;
  fence.on_row = [](lola::Instant instant, const geofence::Output& row) {
    std::cout << instant << ": flown " << row.flown << " m\n";
  };
  return fence;
}

void fly(std::span<const Telemetry> leg, geofence::Monitor& fence, battery::Monitor& power) {
  for (const Telemetry& sample : leg) {
    fence.push({.position = sample.position});
    power.push({.volts = sample.volts});
  }
}

}  // namespace

int main() {
  battery::Monitor power;
  power.on_alert = print_alert;

  geofence::Monitor fence = make_fence();
  fly(kOutward, fence, power);
  const std::string saved = fence.save();

  geofence::Monitor successor = make_fence();
  successor.restore(saved);
  fly(kOnward, successor, power);

  successor.finish();
  power.finish();
}

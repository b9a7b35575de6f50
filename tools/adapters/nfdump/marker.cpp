#include "marker.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace lola::nfdump {

Marker::Marker(std::string name, std::string_view measure, std::string_view filter)
    : name_(std::move(name)),
      filter_(filter),
      counts_bits_(measure == "bits" || measure == "bits/s"),
      is_per_second_(measure.ends_with("/s")) {
  if (!counts_bits_ && measure != "packets" && measure != "packets/s") {
    throw std::invalid_argument(
        fmt::format("'{}' is not a measure: use packets, bits, packets/s or bits/s", measure));
  }
}

void Marker::add(const Flow& flow) {
  if (!filter_.matches(flow)) return;
  Load& load =
      by_destination_.try_emplace(std::string(flow.dst), 0, flow.start, flow.end).first->second;
  load.volume += counts_bits_ ? __int128{8} * flow.bytes : flow.packets;
  load.first_start = std::min(load.first_start, flow.start);
  load.last_end = std::max(load.last_end, flow.end);
}

int64_t Marker::value() const {
  __int128 most = 0;
  for (const auto& [destination, load] : by_destination_) {
    const int64_t milliseconds = std::max<int64_t>(1000, load.last_end - load.first_start);
    most = std::max(most, is_per_second_ ? load.volume * 1000 / milliseconds : load.volume);
  }
  return static_cast<int64_t>(std::min<__int128>(most, std::numeric_limits<int64_t>::max()));
}

}  // namespace lola::nfdump

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>

#include "filter.h"
#include "flow.h"

namespace lola::nfdump {

// The most that any one destination receives of some traffic, in total or per second.
class Marker {
 public:
  // `measure` is packets, bits, packets/s or bits/s. Throws std::invalid_argument.
  Marker(std::string name, std::string_view measure, std::string_view filter);

  const std::string& name() const { return name_; }
  const Filter& filter() const { return filter_; }

  // Flows that the filter does not match are left out.
  void add(const Flow& flow);

  // Saturates, so that it is never too low.
  int64_t value() const;

 private:
  struct Load {
    __int128 volume;
    int64_t first_start;
    int64_t last_end;
  };

  std::string name_;
  Filter filter_;
  bool counts_bits_;
  bool is_per_second_;
  std::unordered_map<std::string, Load> by_destination_;
};

}  // namespace lola::nfdump

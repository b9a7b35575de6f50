#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace lola::nfdump {

// The fields that nfdump is asked for. %tsr is free of time zones. Its twin %ter prints the wrong
// milliseconds in nfdump 1.7.1, so the end is worked out from the duration.
inline constexpr std::string_view kFlowFormat =
    "fmt:%cnt,%tsr,%td,%pr,%sa,%da,%sp,%dp,%flg,%pkt,%byt";

inline constexpr std::string_view kFlagLetters = "CEUAPRSF";

// The texts are views of nfdump's line.
struct Flow {
  uint8_t proto = 0;
  std::string_view src;
  std::string_view dst;
  uint16_t sport = 0;  // both ports are 0 for ICMP
  uint16_t dport = 0;
  std::string_view flags;  // kFlagLetters, with a dot for each that is not set
  int64_t packets = 0;     // as stored: the collector has already scaled them by the sampling rate
  int64_t bytes = 0;
  int64_t start = 0;  // milliseconds since 1970, UTC
  int64_t end = 0;
};

// Reads a line in kFlowFormat. Gives nothing for the line that nfdump makes up for the ends of a
// tunnel, which no filter sees. Throws std::runtime_error.
std::optional<Flow> parse_flow(std::string_view line);

}  // namespace lola::nfdump

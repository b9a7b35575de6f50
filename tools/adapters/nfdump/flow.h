#pragma once

#include <cstdint>
#include <functional>
#include <string>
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

// Reads lines in kFlowFormat. Before a tunnelled flow, nfdump makes up a line for the ends of the
// tunnel, which no filter sees. Its number is 0 up to 1.7.4, and then that of the flow. So each
// line is held until the next shows that it is a flow. Throws std::runtime_error.
class FlowReader {
 public:
  explicit FlowReader(std::function<void(const Flow&)> visit) : visit_(std::move(visit)) {}

  void add(std::string_view line);
  void finish();

 private:
  std::function<void(const Flow&)> visit_;
  std::string held_;
  uint64_t held_number_ = 0;
};

}  // namespace lola::nfdump

#include "flow.h"

#include <fmt/format.h>
#include <netinet/in.h>

#include <stdexcept>
#include <utility>

#include "text.h"

namespace lola::nfdump {
namespace {

// Over 30,000 years. nfdump's duration wraps around to more when a flow ends before it starts.
constexpr uint64_t kMostSeconds = 1'000'000'000'000;

class Fields {
 public:
  explicit Fields(std::string_view line) : line_(line), rest_(line) {}

  std::string_view text() {
    // Half of a line is padding.
    while (rest_.starts_with("    ")) rest_.remove_prefix(4);
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    std::string_view field = take_until(rest_, ',');
    if (field.empty()) reject();
    while (field.ends_with(' ')) field.remove_suffix(1);
    return field;
  }

  template <class Number>
  Number number() {
    return require(to_number<Number>(text()));
  }

  // Nothing for a time too large to be real.
  std::optional<int64_t> milliseconds() {
    std::string_view fraction = text();
    const auto seconds = require(to_number<uint64_t>(take_until(fraction, '.')));
    if (fraction.size() != 3) reject();
    if (seconds > kMostSeconds) return std::nullopt;
    return seconds * 1000 + require(to_number<uint16_t>(fraction));
  }

  // In place of a port, ICMP has its type and code.
  uint16_t port(uint8_t proto) {
    const std::string_view field = text();
    return proto == IPPROTO_ICMP || proto == IPPROTO_ICMPV6 ? 0
                                                            : require(to_number<uint16_t>(field));
  }

  template <class Value>
  Value require(std::optional<Value> value) const {
    if (!value) reject();
    return *value;
  }

  [[noreturn]] void reject() const {
    throw std::runtime_error(fmt::format("nfdump printed a flow that makes no sense: {}", line_));
  }

 private:
  std::string_view line_;
  std::string_view rest_;
};

Flow parse_flow(std::string_view line) {
  Fields fields(line);
  fields.text();  // its number
  Flow flow;
  flow.start = fields.require(fields.milliseconds());
  flow.end = flow.start + fields.milliseconds().value_or(0);
  flow.proto = fields.number<uint8_t>();
  flow.src = fields.text();
  flow.dst = fields.text();
  flow.sport = fields.port(flow.proto);
  flow.dport = fields.port(flow.proto);
  flow.flags = fields.text();
  flow.packets = fields.number<int64_t>();
  flow.bytes = fields.number<int64_t>();
  if (flow.flags.size() != kFlagLetters.size()) fields.reject();
  return flow;
}

}  // namespace

void FlowReader::add(std::string_view line) {
  const auto number = Fields(line).number<uint64_t>();
  if (number != held_number_) finish();
  held_ = line;
  held_number_ = number;
}

void FlowReader::finish() {
  if (std::exchange(held_number_, 0) != 0) visit_(parse_flow(held_));
}

}  // namespace lola::nfdump

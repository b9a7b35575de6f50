#include "filter.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "prefix.h"
#include "text.h"

namespace lola::nfdump {
namespace {

using Term = Filter::Term;

template <class Number>
Number require_number(std::string_view what, std::string_view text) {
  if (const auto number = to_number<Number>(text)) return *number;
  throw std::invalid_argument(
      fmt::format("'{}' is not a {} from 0 to {}", text, what, std::numeric_limits<Number>::max()));
}

Term protocol_term(std::string_view text) {
  const auto proto = require_number<uint8_t>("protocol", text);
  return {[=](const Flow& flow) { return flow.proto == proto; }, fmt::format("proto {}", proto)};
}

Term port_term(std::string_view side, uint16_t Flow::* field, std::string_view text) {
  const auto port = require_number<uint16_t>("port", text);
  // To nfdump, the ports of ICMP hold its type and code.
  const std::string_view or_icmp = port == 0 ? " or proto 1 or proto 58" : "";
  return {[=](const Flow& flow) { return flow.*field == port; },
          fmt::format("({} port {}{})", side, port, or_icmp)};
}

Term address_term(std::string_view side, std::string_view Flow::* field, std::string_view text) {
  const Prefix prefix(text);
  return {[=](const Flow& flow) { return prefix.contains(flow.*field); },
          prefix.covers_its_family() ? "any" : fmt::format("{} net {}", side, prefix.spelled())};
}

Term flags_term(std::string_view text) {
  const auto fits = [](char given, char letter) { return given == letter || given == '.'; };
  if (!std::ranges::equal(text, kFlagLetters, fits)) {
    throw std::invalid_argument(fmt::format(
        "'{}' is not a set of flags: write {} with a dot for each that is not set, as in ......S.",
        text, kFlagLetters));
  }
  std::string expression;
  for (size_t i = kFlagLetters.find('U'); i < kFlagLetters.size(); ++i) {
    expression += fmt::format("{}{}flags {}", expression.empty() ? "" : " and ",
                              text[i] == '.' ? "not " : "", kFlagLetters[i]);
  }
  return {[flags = std::string(text)](const Flow& flow) { return flow.flags == flags; },
          expression};
}

Term parse_term(std::string_view text) {
  std::string_view value = text;
  const std::string_view field = take_until(value, '=');
  if (field == "proto") return protocol_term(value);
  if (field == "sport") return port_term("src", &Flow::sport, value);
  if (field == "dport") return port_term("dst", &Flow::dport, value);
  if (field == "src") return address_term("src", &Flow::src, value);
  if (field == "dst") return address_term("dst", &Flow::dst, value);
  if (field == "flags") return flags_term(value);
  throw std::invalid_argument(fmt::format(
      "'{}' is not a filter's term: use proto=, sport=, dport=, src=, dst= or flags=", text));
}

}  // namespace

Filter::Filter(std::string_view text) {
  if (text == "any") return;
  do {
    terms_.push_back(parse_term(take_until(text, ',')));
  } while (!text.empty());
}

bool Filter::matches(const Flow& flow) const {
  return std::ranges::all_of(terms_, [&](const Term& term) { return term.test(flow); });
}

std::string Filter::expression() const {
  std::string all;
  for (const Term& term : terms_) all += (all.empty() ? "" : " and ") + term.expression;
  return all.empty() ? "any" : all;
}

std::string expression_for_any(std::span<const Filter> filters) {
  std::string any;
  for (const Filter& filter : filters) {
    any += fmt::format("{}({})", any.empty() ? "" : " or ", filter.expression());
  }
  return any.empty() ? "any" : any;
}

}  // namespace lola::nfdump

#include "rows.h"

#include <simdjson.h>

namespace lola::ddos {
namespace {

using simdjson::dom::element;

std::string text_of(element object, const char* key) {
  return std::string(object[key].get_string().value());
}

}  // namespace

std::vector<Attack> parse_attacks(const std::string& row) {
  simdjson::dom::parser parser;
  std::vector<Attack> attacks;
  for (const element entry : parser.parse(row)["entries"].get_array()) {
    attacks.push_back({text_of(entry, "label"), text_of(entry, "unit"), text_of(entry, "measure"),
                       text_of(entry, "selector")});
  }
  return attacks;
}

std::vector<Finding> parse_findings(const std::string& row) {
  simdjson::dom::parser parser;
  std::vector<Finding> findings;
  for (const element found : parser.parse(row)["findings"].get_array()) {
    findings.push_back({text_of(found, "attack"), text_of(found, "target"), found["rate"],
                        found["threshold"], found["sources"]});
  }
  return findings;
}

}  // namespace lola::ddos

#pragma once

// The rows that the specifications print.

#include <cstdint>
#include <string>
#include <vector>

namespace lola::ddos {

// An `Entry` of catalogue.lola.
struct Attack {
  std::string name;
  std::string unit;
  std::string measure;  // this and the filter define its marker
  std::string filter;
};

struct Finding {
  std::string attack;
  std::string target;
  int64_t rate;
  int64_t threshold;
  int64_t sources;
};

// Both throw std::exception if the row is not what they expect.
std::vector<Attack> parse_attacks(const std::string& row);
std::vector<Finding> parse_findings(const std::string& row);

}  // namespace lola::ddos

#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "filter.h"
#include "flow.h"
#include "layout.h"

namespace lola::nfdump {

// One nfcapd file, read through nfdump. Whatever keeps a flow from being read throws
// std::runtime_error, although nfdump itself exits with 0 after most such things.
class Batch {
 public:
  explicit Batch(const std::filesystem::path& file);

  // Visits the flows that any of `filters` matches, or all flows if there are none.
  void read(std::span<const Filter> filters, const std::function<void(const Flow&)>& visit) const;

  // What `read` gives to nfdump.
  std::vector<std::string> arguments_to_read(std::span<const Filter> filters) const;

  // Writes a file that holds at least those flows, and is cheap to read again.
  Batch extract(std::span<const Filter> filters, const std::filesystem::path& target) const;

 private:
  std::string expression_for(std::span<const Filter> filters) const;
  uint64_t promised_flows() const;
  void require_whole(uint64_t flows_read) const;

  std::filesystem::path file_;
  Layout layout_;
};

}  // namespace lola::nfdump

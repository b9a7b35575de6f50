#pragma once

// The events that the adapter prints.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "filter.h"
#include "marker.h"

namespace lola::nfdump {

void print_flow_header();

// A row of CSV for each flow and then, only if the whole file was read, a blank one that names it.
void print_flows(const std::string& file, std::span<const Filter> filters);

// One JSON object, with the value of each marker and the file to fetch their flows from.
void print_summary(const std::string& file, std::vector<Marker> markers,
                   const std::optional<std::string>& extract);

// The command that `print_flows` runs, a word on each line.
void print_command(const std::string& file, std::span<const Filter> filters);

}  // namespace lola::nfdump

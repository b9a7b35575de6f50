#include "batch.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "process.h"
#include "text.h"

namespace lola::nfdump {
namespace {

// What nfdump says when it loses flows. The rest of its standard error is chatter, mostly about
// records and extensions of older versions that hold no flows.
constexpr std::string_view kSignsOfLoss[] = {
    "orrupt data file", "() error",      "Short read",        "Skip block",      "Open file",
    "Failed to write",  "out of bounds", "Corrupt extension", "not compiled in",
};

bool tells_of_loss(std::string_view line) {
  return std::ranges::any_of(kSignsOfLoss,
                             [&](std::string_view sign) { return line.find(sign) != line.npos; });
}

Process start_nfdump(const std::vector<std::string>& arguments) {
  try {
    return {"nfdump", arguments};
  } catch (const std::system_error& error) {
    throw std::runtime_error(
        error.code() == std::errc::no_such_file_or_directory
            ? "cannot run nfdump: it is not on PATH (on Debian: apt install nfdump)"
            : "cannot run nfdump: " + error.code().message());
  }
}

void run_nfdump(const std::vector<std::string>& arguments, const Process::LineHandler& on_output) {
  std::string last_words;
  const auto on_error = [&](std::string_view line) {
    if (tells_of_loss(line)) throw std::runtime_error(fmt::format("nfdump says: {}", line));
    if (!line.empty()) last_words = fmt::format("; it said: {}", line);
  };
  const ChildProcess::Ending ending = start_nfdump(arguments).finish({on_output, on_error});
  if (!is_success(ending)) throw std::runtime_error("nfdump " + describe(ending) + last_words);
}

// Flows start with their number; the heading and the totals start with a word.
bool is_flow(std::string_view line) {
  const size_t first = line.find_first_not_of(' ');
  return first != line.npos && line[first] >= '0' && line[first] <= '9';
}

std::optional<uint64_t> number_after(std::string_view label, std::string_view line) {
  if (!line.starts_with(label)) return std::nullopt;
  line.remove_prefix(label.size());
  return to_number<uint64_t>(take_until(line, ','));
}

}  // namespace

Batch::Batch(const std::filesystem::path& file) : file_(file), layout_(read_layout(file)) {}

// -N keeps numbers plain, -6 keeps IPv6 addresses whole, and -G spares loading a geo database.
std::vector<std::string> Batch::arguments_to_read(std::span<const Filter> filters) const {
  return {"-r",
          file_,
          "-G",
          "none",
          "-N",
          "-6",
          "-o",
          std::string(kFlowFormat),
          expression_for(filters)};
}

// nfdump gives up on a damaged bzip2 block without a word, so only the count of flows shows it.
// With a filter there is no such count in 1.7.5, nor in any version that is writing a file.
std::string Batch::expression_for(std::span<const Filter> filters) const {
  return expression_for_any(layout_.is_bzip2 ? std::span<const Filter>() : filters);
}

void Batch::read(std::span<const Filter> filters,
                 const std::function<void(const Flow&)>& visit) const {
  const auto is_wanted = [&](const Flow& flow) {
    return filters.empty() ||
           std::ranges::any_of(filters, [&](const Filter& filter) { return filter.matches(flow); });
  };
  FlowReader flows([&](const Flow& flow) {
    if (is_wanted(flow)) visit(flow);
  });
  std::optional<uint64_t> flows_read;    // the total up to 1.7.4
  std::optional<uint64_t> flows_passed;  // and from 1.7.5, which counts after the filter
  run_nfdump(arguments_to_read(filters), [&](std::string_view line) {
    if (is_flow(line)) return flows.add(line);
    if (!flows_read) flows_read = number_after("Total flows processed: ", line);
    if (!flows_passed) flows_passed = number_after("Total records processed: ", line);
  });
  if (!flows_read && !flows_passed) {
    throw std::runtime_error("nfdump stopped before it printed its totals");
  }
  flows.finish();
  if (!flows_read && expression_for(filters) == "any") flows_read = flows_passed;
  if (flows_read) require_whole(*flows_read);
}

Batch Batch::extract(std::span<const Filter> filters, const std::filesystem::path& target) const {
  if (std::error_code missing; equivalent(file_, target, missing)) {
    throw std::runtime_error("the extract would overwrite it");
  }
  run_nfdump({"-r", file_, "-G", "none", "-w", absolute(target), expression_for(filters)},
             [](std::string_view) {});
  Batch copy(target);
  if (layout_.is_bzip2) require_whole(copy.promised_flows());
  return copy;
}

uint64_t Batch::promised_flows() const {
  std::optional<uint64_t> flows;
  run_nfdump({"-r", file_, "-G", "none", "-I"}, [&](std::string_view line) {
    if (!flows) flows = number_after("Flows: ", line);
  });
  if (!flows) throw std::runtime_error("nfdump did not say how many flows it holds");
  return *flows;
}

// nfdump reads nothing past a bad block, so all is well if it got into the last one. The file's own
// total comes second, as it is larger than the number of records once flows have been merged.
void Batch::require_whole(uint64_t flows_read) const {
  if (flows_read > layout_.records_before_last_block) return;
  if (const uint64_t promised = promised_flows(); flows_read < promised) {
    throw std::runtime_error(
        fmt::format("the file is damaged: nfdump read {} of its {} flows", flows_read, promised));
  }
}

}  // namespace lola::nfdump

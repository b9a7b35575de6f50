#include "report.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "lola/render.h"
#include "nfdump/text.h"

namespace lola::ddos {
namespace {

constexpr size_t kColumns = 6;
using Row = std::array<std::string, kColumns>;

std::string with_commas(int64_t number) {
  std::string digits = std::to_string(number);
  const size_t sign = number < 0 ? 1 : 0;
  for (size_t end = digits.size(); end > sign + 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string counted(size_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

}  // namespace

std::string as_json(const std::filesystem::path& batch, std::span<const Finding> findings) {
  using nfdump::to_json;
  std::string lines;
  for (const Finding& found : findings) {
    lines += fmt::format(
        R"({{"batch":{},"attack":{},"target":{},"rate":{},"threshold":{},"sources":{}}})"
        "\n",
        to_json(batch.native()), to_json(found.attack), to_json(found.target), found.rate,
        found.threshold, found.sources);
  }
  return lines;
}

std::string as_table(const std::filesystem::path& batch, std::span<const Finding> findings,
                     std::span<const Attack> attacks) {
  std::vector<Row> rows{{"ATTACK", "TARGET", "SOURCES", "RATE", "THRESHOLD", "UNIT"}};
  for (const Finding& found : findings) {
    const auto attack = std::ranges::find(attacks, found.attack, &Attack::name);
    rows.push_back({printable(found.attack), printable(found.target), with_commas(found.sources),
                    with_commas(found.rate), with_commas(found.threshold),
                    attack != attacks.end() ? attack->unit + "/s" : ""});
  }
  std::array<size_t, kColumns> widths{};
  for (const Row& row : rows) {
    for (size_t i = 0; i < kColumns; ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string table = printable(batch.native()) + '\n';
  for (const Row& row : rows) {
    table +=
        fmt::format("  {:<{}}  {:<{}}  {:>{}}  {:>{}}  {:>{}}  {}\n", row[0], widths[0], row[1],
                    widths[1], row[2], widths[2], row[3], widths[3], row[4], widths[4], row[5]);
  }
  return table + '\n';
}

std::string conclusion(const Tally& tally) {
  const std::string batches = counted(tally.batches, "batch", "batches");
  const std::string findings = counted(tally.findings, "finding", "findings");
  if (tally.troubles == 0) {
    return fmt::format("{} in {}.\n", tally.findings == 0 ? "No attack" : findings, batches);
  }
  const std::string errors = counted(tally.troubles, "error", "errors");
  if (tally.batches == 0) return fmt::format("Incomplete: {}, and no batch was read.\n", errors);
  return fmt::format("Incomplete: {}; {} in the {} that could be read.\n", errors, findings,
                     batches);
}

}  // namespace lola::ddos

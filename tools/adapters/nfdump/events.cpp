#include "events.h"

#include <fmt/compile.h>

#include "batch.h"
#include "lola/render.h"
#include "text.h"

namespace lola::nfdump {
namespace {

constexpr size_t kBytesPerWrite = size_t{64} << 10;

constexpr std::string_view kFlowHeader =
    "flow.proto,flow.src,flow.dst,flow.sport,flow.dport,flow.flags,flow.packets,flow.bytes,"
    "flow.start,flow.end,finished\n";

void append_row(std::string& out, const Flow& flow, std::string_view finished) {
  constexpr size_t kRoomForTheRest = 128;
  const size_t used = out.size();
  out.resize(used + flow.src.size() + flow.dst.size() + finished.size() + kRoomForTheRest);
  const char* end = fmt::format_to(
      &out[used], FMT_COMPILE("{},{},{},{},{},{},{},{},{},{},{}\n"), flow.proto, flow.src, flow.dst,
      flow.sport, flow.dport, flow.flags, flow.packets, flow.bytes, flow.start, flow.end, finished);
  out.resize(end - out.data());
}

std::string to_csv(std::string_view text) {
  std::string cell = "\"";
  for (const char byte : as_utf8(text)) cell.append(byte == '"' ? 2 : 1, byte);
  return cell + '"';
}

}  // namespace

void print_flow_header() { print_now(kFlowHeader); }

void print_flows(const std::string& file, std::span<const Filter> filters) {
  std::string rows;
  Batch(file).read(filters, [&](const Flow& flow) {
    append_row(rows, flow, "");
    if (rows.size() < kBytesPerWrite) return;
    print_now(rows);
    rows.clear();
  });
  append_row(rows, Flow(), to_csv(file));
  print_now(rows);
}

void print_summary(const std::string& file, std::vector<Marker> markers,
                   const std::optional<std::string>& extract) {
  std::vector<Filter> filters;
  filters.reserve(markers.size());
  for (const Marker& marker : markers) filters.push_back(marker.filter());
  const Batch batch = extract ? Batch(file).extract(filters, *extract) : Batch(file);
  batch.read(filters, [&](const Flow& flow) {
    for (Marker& marker : markers) marker.add(flow);
  });

  std::string event =
      fmt::format(R"({{"batch":{},"file":{})", to_json(file), to_json(extract.value_or(file)));
  for (const Marker& marker : markers) {
    event += fmt::format(",{}:{}", to_json("marker<" + marker.name() + ">"), marker.value());
  }
  print_now(event + "}\n");
}

void print_command(const std::string& file, std::span<const Filter> filters) {
  std::string lines = "nfdump\n";
  for (const std::string& word : Batch(file).arguments_to_read(filters)) {
    lines += printable(word) + '\n';
  }
  print_now(lines);
}

}  // namespace lola::nfdump

#include "events.h"

#include <fmt/compile.h>

#include "batch.h"
#include "lola/render.h"
#include "text.h"

namespace lola::nfdump {
namespace {

constexpr size_t kBytesPerWrite = size_t{64} << 10;

void append_flow(fmt::memory_buffer& out, const Flow& flow) {
  fmt::format_to(fmt::appender(out),
                 FMT_COMPILE(R"({{"flow":{{"proto":{},"src":"{}","dst":"{}","sport":{},"dport":{},)"
                             R"("flags":"{}","packets":{},"bytes":{},"start":{},"end":{}}}}})"
                             "\n"),
                 flow.proto, flow.src, flow.dst, flow.sport, flow.dport, flow.flags, flow.packets,
                 flow.bytes, flow.start, flow.end);
}

}  // namespace

void print_flows(const std::string& file, std::span<const Filter> filters) {
  fmt::memory_buffer out;
  Batch(file).read(filters, [&](const Flow& flow) {
    append_flow(out, flow);
    if (out.size() < kBytesPerWrite) return;
    print_now({out.data(), out.size()});
    out.clear();
  });
  print_now(fmt::format("{}{{\"finished\":{}}}\n", fmt::to_string(out), to_json(file)));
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

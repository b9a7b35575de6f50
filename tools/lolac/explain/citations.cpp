#include "explain/citations.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "lola/render.h"

namespace lolac::explain {
namespace {

using Kind = recording::Origin::Kind;

constexpr size_t kLongestLine = 200;

std::string name_of(const recording::Origin& origin) {
  if (origin.kind == Kind::Trace) return fmt::format("instant {}", origin.number);
  if (origin.kind == Kind::List) return fmt::format("element {}", origin.number);
  return fmt::format("event {} of {}", origin.number, excerpt(origin.source.view(), 60));
}

std::string fields_of(const Recording& recording, const Record& event) {
  const interpret::World& world = recording.world();
  std::vector<std::string> fields;
  for (const ir::InputId id : recording.machine().inputs) {
    const ir::Input& input = world.program.inputs[id];
    fields.push_back(fmt::format("{} = {}", input.field,
                                 world.graph.shapes.show(input.type, event.fields[id.index])));
  }
  return excerpt(fmt::to_string(fmt::join(fields, ", ")), kLongestLine);
}

// In JSON that is not one object to a line, a line says too little or too much.
bool is_whole_event(std::string_view line) {
  const size_t first = line.find_first_not_of(" \t");
  if (first == std::string_view::npos || line[first] == '[') return false;
  return line[first] != '{' || line.find('}') != std::string_view::npos;
}

}  // namespace

std::string name_of_instant(const Recording& recording, Instant instant) try {
  if (recording.machine().kind == ir::Machine::Kind::Main)
    return fmt::format("instant {}", instant);
  return name_of(*recording.event(instant).origin);
} catch (const recording::Forgotten&) {
  return fmt::format("its event {}", instant);
}

size_t cite(const Recording& recording, Instant instant, std::vector<Citation>& citations) {
  const Record& record = recording.event(instant).record;
  const recording::Origin& origin = *recording.event(instant).origin;
  Citation citation{name_of(origin), fields_of(recording, record)};
  if (origin.kind == Kind::Trace) {
    citation.file = origin.source.view();
    citation.line = origin.line;
    citation.place = fmt::format("{}:{}", lola::printable(citation.file), origin.line);
    citation.instant = origin.number;
  }
  const auto known = std::ranges::find_if(citations, [&](const Citation& other) {
    return origin.kind == Kind::Trace
               ? other.instant == citation.instant
               : other.place == citation.place && other.text == citation.text;
  });
  if (known != citations.end()) return known - citations.begin();
  citations.push_back(std::move(citation));
  return citations.size() - 1;
}

void quote_lines(std::span<Explanation> explanations, const lola::TraceFlags& trace) {
  std::map<std::string, std::map<uint64_t, std::string>> files;
  for (const Explanation& explanation : explanations) {
    for (const Citation& citation : explanation.citations) {
      if (!citation.file.empty()) files[citation.file][citation.line];
    }
  }
  for (auto& [file, lines] : files) trace.read_lines(file, lines);
  for (Explanation& explanation : explanations) {
    for (Citation& citation : explanation.citations) {
      const std::string& line = files[citation.file][citation.line];
      if (is_whole_event(line)) citation.text = excerpt(line, kLongestLine);
    }
  }
}

std::vector<const Citation*> unquoted_citations(const Explanation& explanation) {
  std::vector<const Citation*> rest;
  for (const Citation& citation : explanation.citations) {
    if (!citation.is_quoted) rest.push_back(&citation);
  }
  std::ranges::stable_sort(rest, {}, &Citation::instant);
  return rest;
}

}  // namespace lolac::explain

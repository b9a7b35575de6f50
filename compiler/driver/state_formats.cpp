#include "driver/state_formats.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <xxhash.h>

#include <set>

#include "analysis/state.h"
#include "syntax/print.h"

namespace lolac::driver {
namespace {

std::string fingerprint_of(std::string_view text) {
  const XXH128_hash_t hash = XXH3_128bits(text.data(), text.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

std::string describe_field(const ir::Program& program, ir::InputId id) {
  const ir::Input& input = program.inputs[id];
  return fmt::format("{} :: {}", input.field, program.graph->types.show(input.type));
}

// Format 1's fingerprint covers this text, so no byte of it may change.
std::string describe_format_1(const ScheduledProgram& first) {
  const auto& [program, schedule] = first;
  std::string text;
  for (const ir::MachineId id : analysis::saved_machines(program, schedule)) {
    const ir::Machine& machine = program.machines[id];
    const analysis::MachinePlan& plan = schedule.machines.at(id);
    text += fmt::format("{} latency {} events {}\n", machine.name,
                        plan.latency.bound().value_or(-1), plan.event_depth);
    for (const auto* group : {&machine.inputs, &machine.recalled_inputs}) {
      for (const ir::InputId input : *group)
        text += fmt::format("  field {}\n", describe_field(program, input));
    }
    for (const analysis::SavedStream& saved : plan.saved) {
      const ir::Stream& stream = program.streams[saved.id];
      text += fmt::format("  {} :: {} past {} timeline {}\n", stream.title(),
                          program.graph->types.show(stream.type), saved.past,
                          saved.timeline.value_or(-1));
    }
  }
  return text;
}

// The stream of that name which `reader` reads. Null if either is missing.
const ir::Stream* read_by(const ir::Program& program, const ir::Stream* reader,
                          std::string_view name) {
  if (reader == nullptr) return nullptr;
  const ir::Stream* found = nullptr;
  ir::walk(*program.graph, reader->roots(), [&](ir::NodeId node) {
    const auto* read = (*program.graph)[node].as<ir::Read>();
    if (read != nullptr && program.streams[read->stream].name == name)
      found = &program.streams[read->stream];
  });
  return found;
}

// These operators now read a window's values, where in stdlib/format-1 they read `reduceIn`. What
// was saved for a waiting instant is the nearest streams on the way there that were evaluated in
// step.
std::vector<lola::StateLayout::Summary> summaries_of_format_1(const ir::Program& first) {
  std::vector<lola::StateLayout::Summary> summaries;
  for (const ir::Stream& stream : first.streams) {
    if (stream.name != "sumIn" && stream.name != "varianceIn" && stream.name != "wma") continue;
    const ir::Stream* whole = read_by(first, &stream, "reduceIn");
    const ir::Stream* older = read_by(first, whole, "_older");
    const ir::Stream* newer = read_by(first, whole, "_newer");
    const ir::Stream* window = read_by(first, older, "valuesIn");
    if (newer == nullptr || window == nullptr) continue;
    summaries.push_back({window->meaning, {older->meaning, newer->meaning}});
    summaries.push_back({window->meaning, {whole->meaning}});
    if (stream.type == whole->type) summaries.push_back({window->meaning, {stream.meaning}});
  }
  return summaries;
}

std::string without_names(const std::string& encoded_layout) {
  lola::StateLayout layout = lola::StateLayout::decode(encoded_layout);
  for (lola::StateLayout::Machine& machine : layout.machines) {
    for (lola::StateLayout::Stream& stream : machine.streams) {
      stream.meaning = 0;
      stream.title.clear();
    }
  }
  return lola::StateLayout{layout.types, layout.machines, layout.until}.encode();
}

}  // namespace

std::string user_text(const syntax::Modules& modules, const Sources& sources) {
  std::set<std::string> files;
  for (const syntax::Module& module : modules.all) {
    if (sources[module.file.source].is_standard) continue;
    files.insert(syntax::canonical_text(modules.ast, module.file));
  }
  return fmt::to_string(fmt::join(files, "\n"));
}

ir::StateFormat current_state_format(const std::string& user_text, const ScheduledProgram& plain) {
  return {fingerprint_of(user_text),
          analysis::state_layout(plain.program, plain.schedule).encode()};
}

ir::StateFormat format_1(const std::string& user_text, const ScheduledProgram& first) {
  lola::StateLayout layout = analysis::state_layout(first.program, first.schedule);
  for (lola::StateLayout::Machine& machine : layout.machines) {
    // Every table had a place in the history, if only an empty one.
    for (lola::StateLayout::Stream& stream : machine.streams)
      stream.has_history |= stream.instances.has_value();
  }
  layout.summaries = summaries_of_format_1(first.program);
  return {fingerprint_of(user_text + "\n" + describe_format_1(first)), layout.encode()};
}

void adopt_fingerprint(const ir::StateFormat& saved, ir::StateFormat& format) {
  if (!format.layout.empty() && without_names(saved.layout) == without_names(format.layout))
    format.fingerprint = saved.fingerprint;
}

void order_fields_as(const ir::Program& first, ir::Program& program) {
  std::map<std::string, uint32_t> ranks;
  for (const ir::InputId id : first.inputs.ids())
    ranks.emplace(describe_field(first, id), id.index);
  std::vector<uint32_t> rank_of;
  for (const ir::InputId id : program.inputs.ids())
    rank_of.push_back(ranks.try_emplace(describe_field(program, id), ranks.size()).first->second);
  for (ir::Machine& machine : program.machines) {
    for (auto* group : {&machine.inputs, &machine.recalled_inputs})
      std::ranges::stable_sort(*group, {}, [&](ir::InputId id) { return rank_of[id.index]; });
  }
}

}  // namespace lolac::driver

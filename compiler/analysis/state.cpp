#include "analysis/state.h"

#include <fmt/format.h>

#include "core/digest.h"

namespace lolac::analysis {
namespace {

using namespace ir;

std::optional<StreamId> key_set_of(const Program& program, const Schedule& schedule, StreamId id) {
  const auto* over = program.streams[id].as<Over>();
  if (over == nullptr || schedule.streams.at(id).is_on_demand) return std::nullopt;
  Graph& graph = *program.graph;
  const auto* read = graph[over->parameters].as<Read>();
  if (read == nullptr || read->offset != 0) return std::nullopt;
  const Stream& set = program.streams[read->stream];
  const bool is_fit = set.as<Equation>() != nullptr &&
                      graph.types[set.type].kind == TypeKind::Set &&
                      !graph.types.may_hold_either_zero(set.type) &&
                      schedule.streams.at(read->stream).depth_in_step == 1;
  return is_fit ? std::optional(read->stream) : std::nullopt;
}

class LayoutBuilder {
 public:
  LayoutBuilder(const Program& program, const Schedule& schedule)
      : program_(program),
        schedule_(schedule),
        types_(program.graph->types),
        machines_(saved_machines(program, schedule)) {}

  lola::StateLayout build() && {
    for (const MachineId id : machines_) layout_.machines.push_back(describe(id));
    if (program_.partition && program_.partition->until)
      layout_.until = index_of(*program_.partition->until);
    for (const auto& [name, version] : program_.operator_versions)
      layout_.operators.push_back({name, version});
    return std::move(layout_);
  }

 private:
  using Layout = lola::StateLayout;

  Layout::Machine describe(MachineId id) {
    const Machine& machine = program_.machines[id];
    const MachinePlan& plan = schedule_.machines.at(id);
    Layout::Machine described{!plan.latency.is_zero(), plan.event_depth};
    for (const auto* group : {&machine.inputs, &machine.recalled_inputs}) {
      for (const InputId input : *group) {
        const auto& [name, field, type] = program_.inputs[input];
        described.fields.push_back({fmt::format("{} :: {}", field, types_.show(type)),
                                    index_of(type), group == &machine.recalled_inputs});
      }
    }
    for (const SavedStream& saved : plan.saved) described.streams.push_back(describe(saved));
    if (machine.kind == Machine::Kind::Instance)
      described.key = index_of(program_.formals[machine.own_parameters[0]].type);
    if (machine.kind != Machine::Kind::Main)
      described.value = index_of(program_.streams[machine.outputs[0]].type);
    return described;
  }

  Layout::Stream describe(const SavedStream& saved) {
    const Stream& stream = program_.streams[saved.id];
    const StreamTraits traits = traits_of(stream);
    Layout::Stream described{.meaning = stream.meaning,
                             .title = stream.title(),
                             .type = index_of(stream.type),
                             .is_on_demand = schedule_.streams.at(saved.id).is_on_demand,
                             .past = saved.past,
                             .timeline = saved.timeline,
                             .has_history = traits.keeps_history};
    if (traits.instances) described.instances = index_of(*traits.instances);
    // The notes of a `when` clause are in the history, and can be read only as they were written.
    if (const auto* over = stream.as<Over>(); over != nullptr && over->recalls && over->note)
      described.meaning =
          lola::Digest::of(types_.show(program_.graph->type_of(*over->note)), stream.meaning);
    return described;
  }

  Layout::MachineIndex index_of(MachineId id) const {
    return std::ranges::find(machines_, id) - machines_.begin();
  }

  Layout::TypeIndex index_of(TypeId id) {
    const auto [entry, is_new] = type_indices_.try_emplace(id, layout_.types.size());
    if (!is_new) return entry->second;
    layout_.types.emplace_back();
    Layout::Type described = describe(id);
    layout_.types[entry->second] = std::move(described);
    return entry->second;
  }

  Layout::Type describe(TypeId id) {
    using Encoding = Layout::Type::Kind;
    const auto indices_of = [&](const std::vector<TypeId>& types) {
      std::vector<Layout::TypeIndex> indices;
      indices.reserve(types.size());
      for (const TypeId type : types) indices.push_back(index_of(type));
      return indices;
    };
    switch (types_[id].kind) {
      case TypeKind::Bool:
      case TypeKind::Int:
        return {Encoding::Varint};
      case TypeKind::Double:
        return {Encoding::Double};
      case TypeKind::String:
        return {Encoding::Text};
      case TypeKind::List:
      case TypeKind::Set:
      case TypeKind::Map:
        return {Encoding::Collection, {indices_of(types_[id].arguments)}};
      case TypeKind::Tuple:
      case TypeKind::Data:
        break;
      case TypeKind::Variable:
      case TypeKind::Function:
      case TypeKind::Trace:
      case TypeKind::Spec:
        return {Encoding::Variants};  // no value of it is ever saved
    }
    Layout::Type described{Encoding::Variants};
    for (const Constructor& constructor : types_.constructors(id))
      described.variants.push_back(indices_of(constructor.fields));
    return described;
  }

  const Program& program_;
  const Schedule& schedule_;
  TypeTable& types_;
  std::vector<MachineId> machines_;
  std::map<TypeId, Layout::TypeIndex> type_indices_;
  lola::StateLayout layout_;
};

}  // namespace

std::vector<SavedStream> saved_streams(const Program& program, const Schedule& schedule,
                                       MachineId machine) {
  std::vector<SavedStream> saved;
  for (const StreamId id : schedule.machines.at(machine).order) {
    const Stream& stream = program.streams[id];
    const StreamPlan& plan = schedule.streams.at(id);
    // One that is rebuilt still owes its values to those that read it later, on demand.
    const bool has_timeline = stream.is_eager && stream.as<InputId>() == nullptr &&
                              !(stream.is_rebuilt() && plan.is_on_demand);
    saved.push_back({id, stream.is_rebuilt() ? 0 : plan.depth_in_step.value_or(0),
                     has_timeline ? plan.depth_on_demand : std::nullopt,
                     key_set_of(program, schedule, id)});
  }
  for (const SavedStream& table : saved) {
    if (table.key_set) std::ranges::find(saved, *table.key_set, &SavedStream::id)->past = 0;
  }
  std::erase_if(saved, [&](const SavedStream& part) {
    return part.past == 0 && !part.timeline && !traits_of(program.streams[part.id]).has_state;
  });
  std::ranges::sort(saved, {}, [&](const SavedStream& part) {
    return std::pair(program.streams[part.id].title(), part.id);
  });
  return saved;
}

std::vector<MachineId> saved_machines(const Program& program, const Schedule& schedule) {
  std::vector<MachineId> machines{program.main};
  if (program.partition)
    std::ranges::copy(program.partition->clauses(), std::back_inserter(machines));
  for (size_t next = 0; next < machines.size(); ++next) {
    for (const SavedStream& saved : schedule.machines.at(machines[next]).saved) {
      const std::optional<MachineId> inner = traits_of(program.streams[saved.id]).instances;
      if (inner && std::ranges::count(machines, *inner) == 0) machines.push_back(*inner);
    }
  }
  return machines;
}

lola::StateLayout state_layout(const Program& program, const Schedule& schedule) {
  return LayoutBuilder(program, schedule).build();
}

}  // namespace lolac::analysis

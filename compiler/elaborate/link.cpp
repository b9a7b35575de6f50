#include "elaborate/link.h"

#include <algorithm>
#include <map>
#include <set>

#include "elaborate/when_clause.h"
#include "support/overloaded.h"

namespace lolac::elaborate {
namespace {

using namespace ir;

class Linker {
 public:
  Linker(Program draft, Diagnostics& diagnostics, Phrases* phrases)
      : program_(std::move(draft)),
        graph_(*program_.graph),
        draft_streams_(std::exchange(program_.streams, {})),
        draft_machines_(std::exchange(program_.machines, {})),
        diagnostics_(diagnostics),
        draft_phrases_(phrases != nullptr ? std::exchange(*phrases, {}) : Phrases()),
        phrases_(phrases) {}

  std::optional<Program> run() && {
    if (std::optional<Partition>& partition = program_.partition) {
      partition->key = *link(partition->key, {});
      if (partition->until) partition->until = link(*partition->until, {});
    }
    program_.main = *link(program_.main, {});
    for (const MachineId id : draft_machines_.ids()) {
      if (draft_machines_[id].kind == Machine::Kind::Unused) link_unused(id);
    }
    if (diagnostics_.has_errors()) return std::nullopt;
    return std::move(program_);
  }

 private:
  // One machine's copies of the draft's streams.
  struct Copies {
    std::map<StreamId, StreamId> of;
    std::vector<StreamId> originals;  // each after those that it reads, cycles aside
    std::set<StreamId> eager;
    std::set<FormalId> parameters;
    std::set<InputId> inputs;
    std::set<InputId> recalled;
    std::map<StreamId, Window> windows;  // as much of each as can be explained
  };

  // Nothing if the machine is in the middle of being linked.
  std::optional<MachineId> link(MachineId draft, std::optional<Span> use) {
    if (const auto known = linked_.find(draft); known != linked_.end()) {
      if (!known->second)
        diagnostics_.report(Problem::InstanceOfItself, use, draft_machines_[draft].name);
      return known->second;
    }
    linked_[draft] = std::nullopt;
    Machine machine = draft_machines_[draft];
    Copies copies;
    for (const auto* roots : {&machine.outputs, &machine.triggers}) {
      for (const StreamId root : *roots) gather(root, true, copies);
    }
    if (machine.kind == Machine::Kind::Main && program_.partition) {
      for (const MachineId clause : program_.partition->clauses()) {
        take_inputs(program_.machines[clause], copies);
      }
    }
    for (size_t i = 0; i < copies.originals.size(); ++i) gather_window(copies.originals[i], copies);
    if (!diagnostics_.has_errors()) copy_streams(machine, copies);

    for (const FormalId own : machine.own_parameters) copies.parameters.erase(own);
    std::erase_if(copies.recalled, [&](InputId input) { return copies.inputs.contains(input); });
    machine.inherited_parameters.assign(copies.parameters.begin(), copies.parameters.end());
    machine.inputs.assign(copies.inputs.begin(), copies.inputs.end());
    machine.recalled_inputs.assign(copies.recalled.begin(), copies.recalled.end());
    return linked_[draft] = program_.machines.add(std::move(machine));
  }

  // What only the unused definitions run is no part of the monitor either.
  void link_unused(MachineId draft) {
    const size_t used = program_.machines.size();
    link(draft, {});
    for (const MachineId id : program_.machines.ids()) {
      if (id.index >= used) program_.machines[id].kind = Machine::Kind::Unused;
    }
  }

  void gather(StreamId id, bool is_eager, Copies& copies) {
    const Stream& stream = draft_streams_[id];
    if (is_eager || stream.is_eager) copies.eager.insert(id);
    if (!copies.of.try_emplace(id).second) return;
    const Mentions mentioned = mentions_of(program_, stream.roots());
    for (const auto& [other, is_at_offset] : mentioned.streams) gather(other, is_at_offset, copies);
    copies.originals.push_back(id);
    copies.parameters.insert(mentioned.parameters.begin(), mentioned.parameters.end());
    if (const auto* input = stream.as<InputId>()) copies.inputs.insert(*input);

    if (const std::optional<MachineId> instances = traits_of(stream).instances) {
      if (const Machine* instance = nest(*instances, stream.span, copies)) {
        take_inputs(*instance, copies);
      }
    }
    for (const NodeId node : mentioned.runs) gather_run(graph_[node], copies);
  }

  // An explanation must run the same monitor, so a window may add no input, state or machine.
  void gather_window(StreamId id, Copies& copies) {
    const auto try_gather = [&](const std::vector<NodeId>& nodes) {
      std::set<StreamId> seen;
      if (!needs_only_lazy_streams(nodes, copies, seen)) return false;
      for (const StreamId other : seen) gather(other, false, copies);
      return true;
    };
    std::optional<Window> window = draft_streams_[id].window;
    if (!window || !try_gather({window->distances})) return;
    if (!try_gather(window->operands)) window->operands.clear();
    copies.windows.emplace(id, std::move(*window));
  }

  // Besides those that have been gathered. They are added to `seen`.
  bool needs_only_lazy_streams(const std::vector<NodeId>& nodes, const Copies& copies,
                               std::set<StreamId>& seen) const {
    const Mentions mentioned = mentions_of(program_, nodes);
    const auto is_linked = [&](MachineId machine) { return linked_.contains(machine); };
    return std::ranges::all_of(mentioned.machines, is_linked) &&
           std::ranges::all_of(mentioned.streams, [&](const auto& mention) {
             const auto [id, is_at_offset] = mention;
             const Stream& stream = draft_streams_[id];
             const bool is_input = stream.as<InputId>() != nullptr;
             if (is_at_offset && !is_input) return copies.eager.contains(id);
             if (copies.of.contains(id)) return true;
             if (is_input || stream.is_eager) return false;
             return !seen.insert(id).second ||
                    needs_only_lazy_streams(stream.roots(), copies, seen);
           });
  }

  // For a machine that is fed the same events.
  static void take_inputs(const Machine& inner, Copies& copies) {
    copies.inputs.insert(inner.inputs.begin(), inner.inputs.end());
    copies.recalled.insert(inner.recalled_inputs.begin(), inner.recalled_inputs.end());
  }

  const Machine* nest(MachineId draft, Span use, Copies& copies) {
    const std::optional<MachineId> id = link(draft, use);
    if (!id) return nullptr;
    const Machine& inner = program_.machines[*id];
    copies.parameters.insert(inner.inherited_parameters.begin(), inner.inherited_parameters.end());
    return &inner;
  }

  void gather_run(const Node& node, Copies& copies) {
    const RunSpec& run = *node.as<RunSpec>();
    const Machine* inner = nest(run.machine, *node.site, copies);
    if (inner == nullptr || run.events == RunSpec::Events::External) return;
    for (const auto* inputs : {&inner->inputs, &inner->recalled_inputs}) {
      for (const InputId input : *inputs) {
        if (run.events == RunSpec::Events::Recalled) {
          copies.recalled.insert(input);
        } else if (const auto lists = std::ranges::count(inner->fed_inputs, input); lists != 1) {
          diagnostics_
              .report(lists == 0 ? Problem::UnfedInput : Problem::SharedField, node.site,
                      inner->name, program_.inputs[input].field)
              .help("run it on a Trace, with `withTrace`");
        }
      }
    }
  }

  void copy_streams(Machine& machine, Copies& copies) {
    for (const StreamId original : copies.originals) {
      Stream copy = draft_streams_[original];
      copy.is_eager = copies.eager.contains(original);
      copy.window.reset();
      machine.streams.push_back(copies.of[original] = program_.streams.add(std::move(copy)));
    }
    for (auto* roots : {&machine.outputs, &machine.triggers}) {
      for (StreamId& root : *roots) root = copies.of[root];
    }

    // The evaluator had to assume that reading a `define` may fault. Now its body tells.
    std::set<StreamId> started, finished;
    const auto finish = [&](StreamId copy, Rewriter& redirect) {
      if (!started.insert(copy).second) return;
      Stream& stream = program_.streams[copy];
      stream.rewrite_roots(std::ref(redirect));
      const Overloaded link_kind{
          [&](Over& over) {
            over.machine = *linked_[over.machine];
            lower_when_clause(graph_, over);
          },
          [](const AnyOf<InputId, Equation, Log> auto&) {},
      };
      std::visit(link_kind, stream.definition);
      finished.insert(copy);
    };
    const auto may_fault = [&](StreamId copy, Rewriter& redirect) {
      const Stream& stream = program_.streams[copy];
      if (stream.is_eager) return false;
      finish(copy, redirect);
      return !finished.contains(copy) || std::ranges::any_of(stream.roots(), [&](NodeId root) {
        return graph_.facts(root).may_fault;
      });
    };
    Rewriter redirect(graph_, [&](NodeId id, Rewriter& rewriter) {
      Node node = rewriter.with_rewritten_operands(id);
      const Overloaded link_form{
          [&](Read& read) {
            read.stream = copies.of[read.stream];
            read.may_fault = may_fault(read.stream, rewriter);
          },
          [&](Slice& slice) { slice.stream = copies.of[slice.stream]; },
          [&](RunSpec& run) { run.machine = *linked_[run.machine]; },
          [](const AnyOf<Constant, Parameter, Variable, Call, ForeignCall, If, Construct, Field, Is,
                         Sequence, Function, Recursion, Recur, Once, Tally> auto&) {},
      };
      std::visit(link_form, node.form);
      const NodeId copy = graph_.make(std::move(node));
      if (const auto written = draft_phrases_.find(id); written != draft_phrases_.end()) {
        (*phrases_)[copy].insert(written->second.begin(), written->second.end());
      }
      return copy;
    });
    for (const StreamId copy : machine.streams) finish(copy, redirect);
    for (auto& [original, window] : copies.windows) {
      window.distances = redirect(window.distances);
      for (NodeId& operand : window.operands) operand = redirect(operand);
      program_.streams[copies.of[original]].window = std::move(window);
    }
    keep_needed_pasts(machine);
  }

  // A stream can be rebuilt only if its past serves nothing but its own next value.
  void keep_needed_pasts(const Machine& machine) {
    for (const StreamId reader : machine.streams) {
      walk(graph_, program_.streams[reader].roots(), [&](NodeId id) {
        const FormTraits traits = traits_of(graph_[id]);
        if (!traits.stream || !traits.leaves_instant) return;
        const auto* read = graph_[id].as<Read>();
        const bool is_own_step = traits.stream == reader && read != nullptr && read->offset == -1;
        auto* equation = std::get_if<Equation>(&program_.streams[*traits.stream].definition);
        if (equation != nullptr && !is_own_step) equation->rebuild.reset();
      });
    }
    for (const StreamId id : machine.streams) {
      auto* equation = std::get_if<Equation>(&program_.streams[id].definition);
      if (equation == nullptr || !equation->rebuild) continue;
      bool reads_itself = false;
      walk(graph_, {&*equation->rebuild, 1},
           [&](NodeId node) { reads_itself |= traits_of(graph_[node]).stream == id; });
      if (reads_itself || !program_.streams[id].is_eager) equation->rebuild.reset();
    }
  }

  Program program_;
  Graph& graph_;
  Store<Stream> draft_streams_;
  Store<Machine> draft_machines_;
  Diagnostics& diagnostics_;
  Phrases draft_phrases_;
  Phrases* phrases_;
  std::map<MachineId, std::optional<MachineId>> linked_;
};

}  // namespace

Mentions mentions_of(const Program& program, const std::vector<NodeId>& roots) {
  Mentions found;
  walk(*program.graph, roots, [&](NodeId id) {
    const Node& node = (*program.graph)[id];
    const FormTraits traits = traits_of(node);
    ++found.nodes;
    if (traits.stream) found.streams.emplace_back(*traits.stream, traits.leaves_instant);
    if (const auto* parameter = node.as<Parameter>()) found.parameters.push_back(parameter->formal);
    if (traits.machine) {
      found.machines.push_back(*traits.machine);
      found.runs.push_back(id);
    }
  });
  return found;
}

std::optional<Program> link(Program draft, Diagnostics& diagnostics, Phrases* phrases) {
  return Linker(std::move(draft), diagnostics, phrases).run();
}

}  // namespace lolac::elaborate

// The main specification: its outputs and triggers, and every stream that they lead to.

#include "elaborate/evaluator.h"
#include "elaborate/link.h"

namespace lolac::elaborate {
namespace {

// Runs one piece of elaboration, reporting the error that ends it.
void reporting(Diagnostics& diagnostics, const std::function<void()>& work) {
  try {
    work();
  } catch (const NeedsStatic& error) {
    diagnostics.add(error.diagnostic);
  } catch (const Rejected& error) {
    diagnostics.add(error.diagnostic);
  }
}

}  // namespace

Evaluator::Evaluator(const typed::Program& source, const Sources& sources, ir::Program& draft,
                     Spellings& spellings, ir::Phrases* phrases)
    : source_(source),
      sources_(sources),
      draft_(draft),
      graph_(*draft.graph),
      types_(graph_.types),
      phrases_(phrases),
      canonical_(graph_,
                 [this](NodeId id, ir::Rewriter& rewriter) {
                   ir::Node node = rewriter.with_rewritten_operands(id);
                   node.site.reset();
                   return graph_.make(std::move(node));
                 }),
      meanings_(source, sources, draft, spellings, canonical_) {}

void Evaluator::run(Diagnostics& diagnostics) try {
  const typed::Spec& declared = source_.specs[source_.main];
  place_.site = declared.span;
  draft_.main = draft_.machines.add({ir::Machine::Kind::Main, "main"});
  ir::Machine& main = draft_.machines[draft_.main];
  SpecInstance& instance = *keep(specs_, {{}, draft_.main});
  instance.scope = define({.spec = &instance}, declared.bindings);

  std::vector<ir::StreamId> others;
  for (const typed::StreamId id : declared.streams) {
    const typed::Stream& stream = source_.streams[id];
    if (!stream.parameters.empty() || stream.role == typed::Stream::Role::Input) continue;
    const std::vector<TypeId> defaults(stream.type_parameters.size(), types_.make(TypeKind::Int));
    reporting(diagnostics, [&] {
      const ir::StreamId made = instantiate_stream(stream_function(id, instance.scope, defaults));
      (stream.role == typed::Stream::Role::Output ? main.outputs : others).push_back(made);
    });
  }
  for (const typed::Trigger& trigger : declared.triggers) {
    main.triggers.push_back(trigger_stream(trigger, main.triggers.size() + 1, instance.scope));
  }
  complete(main.outputs, diagnostics);
  complete(main.triggers, diagnostics);
  if (declared.partition) partition(*declared.partition, instance.scope, diagnostics);

  std::erase_if(others, [&](ir::StreamId id) { return completed_.contains(id); });
  complete(others, diagnostics);
  if (!others.empty()) draft_.machines.add({.kind = ir::Machine::Kind::Unused, .outputs = others});
  if (!diagnostics.has_errors()) list_declared_inputs(instance.scope, diagnostics);
} catch (const OutOfBudget& error) {
  diagnostics.add(error.diagnostic);
}

void Evaluator::list_declared_inputs(const Scope& scope, Diagnostics& diagnostics) {
  for (const typed::StreamId id : source_.specs[source_.main].streams) {
    const typed::Stream& stream = source_.streams[id];
    if (!stream.parameters.empty() || stream.role != typed::Stream::Role::Input) continue;
    reporting(diagnostics, [&] {
      const ir::StreamId made = instantiate_stream(stream_function(id, scope, {}));
      draft_.declared_inputs.emplace_back(stream.name, *draft_.streams[made].as<ir::InputId>());
    });
  }
}

ir::StreamId Evaluator::trigger_stream(const typed::Trigger& trigger, size_t number,
                                       const Scope& scope) {
  const TypeId text = types_.make(TypeKind::String);
  const Work body = [this, &trigger, scope, text] {
    return branch(
        boolean(evaluate(trigger.condition, scope)),
        [&] { return graph_.just(reify(evaluate(trigger.message, scope), text)); },
        [&] { return graph_.nothing(text); });
  };
  ir::Stream stream{"trigger",          {std::to_string(number)}, trigger.span,
                    types_.maybe(text), ir::Equation{},           true};
  stream.meaning = meanings_.of_parts(
      "trigger", stream.type,
      {meanings_.of_source(trigger.condition, scope), meanings_.of_source(trigger.message, scope)});
  return add_stream(std::move(stream), body);
}

void Evaluator::complete(std::vector<ir::StreamId> roots, Diagnostics& diagnostics) {
  for (size_t next = 0; next < roots.size(); ++next) {
    const ir::StreamId id = roots[next];
    if (!completed_.insert(id).second) continue;
    ir::Stream& stream = draft_.streams[id];
    reporting(diagnostics, [&] {
      if (const auto pending = pending_.find(id); pending != pending_.end()) {
        const PendingBody body = pending->second;
        const Scoped nesting(nesting_, body.nesting);
        const Scoped place(
            place_, {.site = sources_[stream.span.file].is_standard ? body.site : stream.span});
        const Scoped assumed(assumed_, body.assumed);
        const NodeId value = close(apart(body.evaluate), stream.type);
        stream.definition = ir::Equation{assumed_.empty() ? value : without_assumptions(value)};
        if (body.add_attributes) body.add_attributes(stream);
      }
      std::vector<NodeId> nodes = stream.roots();
      if (const std::optional<ir::Window>& window = stream.window) {
        nodes.push_back(window->distances);
        nodes.insert(nodes.end(), window->operands.begin(), window->operands.end());
      }
      Mentions mentioned = mentions_of(draft_, nodes);
      if (const auto instances = traits_of(stream).instances)
        mentioned.machines.insert(mentioned.machines.begin(), *instances);
      steps_ += mentioned.nodes;
      for (const auto& [other, is_at_offset] : mentioned.streams) roots.push_back(other);
      for (const ir::MachineId machine : mentioned.machines) {
        const std::vector<ir::StreamId>& outputs = draft_.machines[machine].outputs;
        roots.insert(roots.end(), outputs.begin(), outputs.end());
      }
    });
  }
}

}  // namespace lolac::elaborate

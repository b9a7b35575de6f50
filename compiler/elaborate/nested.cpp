// Instances and innerspecs.

#include <algorithm>

#include "elaborate/evaluator.h"

namespace lolac::elaborate {

Partial Evaluator::evaluate(const typed::Over& form, const typed::Expr& expr, const Scope& scope) {
  ir::Over over{instance_machine(form.stream, scope)};
  const ir::Machine& machine = draft_.machines[over.machine];
  const TypeId key = draft_.formals[machine.own_parameters[0]].type;
  const auto function_of_key = [&](typed::ExprId clause, TypeId result, std::string_view what) {
    const typed::Expr& written = source_.expressions[clause];
    const bool takes_key = types_[resolve(written.type, scope)].kind == TypeKind::Function;
    const Work make = [&] {
      return make_function({&key, 1}, result, [&](std::span<const NodeId> variables) {
        const Partial value = evaluate(clause, scope);
        return takes_key ? apply(value, {variables[0]}) : value;
      });
    };
    return freestanding(make, result, what, user_span(written));
  };
  over.parameters = freestanding(form.parameters, scope, "the keys of `over`");
  if (form.updating) over.keys = freestanding(*form.updating, scope, "`updating`");
  if (form.when) over.filter = function_of_key(*form.when, types_.make(TypeKind::Bool), "`when`");
  if (form.past)
    over.past = function_of_key(*form.past, types_.make(TypeKind::Trace), "`withInit`");
  over.recalls = over.past && mentions_range(*over.past);

  std::string identity = fmt::format("over {}", over.machine.index);
  for (const std::optional<NodeId>& part :
       {std::optional(over.parameters), over.keys, over.filter, over.past}) {
    identity += part ? fmt::format(" {}", canonical(*part).index) : " -";
  }
  const auto meaning_of = [&](std::optional<NodeId> node, std::optional<typed::ExprId> clause) {
    return node ? meanings_.of_value(*node, *clause, scope) : 0;
  };
  const std::vector<Meaning> parts{
      draft_.streams[machine.outputs[0]].meaning, meaning_of(over.parameters, form.parameters),
      meaning_of(over.keys, form.updating), meaning_of(over.filter, form.when),
      meaning_of(over.past, form.past)};
  if (!streams_.contains(identity)) {
    ir::Stream table{machine.name + "_instances", {},   place_.site,
                     resolve(expr.type, scope),   over, true};
    table.meaning = meanings_.of_parts("over", table.type, parts);
    streams_.emplace(identity, add_stream(std::move(table), nullptr));
  }
  return read(streams_[identity]);
}

// The machine that computes a parametric stream for a key given at run time.
ir::MachineId Evaluator::instance_machine(typed::ExprId stream, const Scope& scope) {
  const auto [key_type, value_type] =
      signature(resolve(source_.expressions[stream].type, scope), 1);
  require_reifiable(key_type[0]);
  const Scoped nesting(nesting_, nesting_ + 1);
  // Keys differ by nesting, since an instance may be given the key of one around it.
  const ir::FormalId key = formal(fmt::format("key {}", nesting_), {"key", key_type[0]});
  const NodeId key_node = graph_.make({ir::Parameter{key}, key_type[0]});
  const Work apply_to_key = [&] { return apply(evaluate(stream, scope), {key_node}); };
  const Span span = user_span(source_.expressions[stream]);
  const NodeId value = freestanding(apply_to_key, value_type, "the stream before `over`", span);
  const ir::StreamId output = stream_of(value, "value", span, stream, scope);
  const auto [known, is_new] = instance_machines_.try_emplace({output, key});
  if (is_new) {
    known->second = draft_.machines.add({.kind = ir::Machine::Kind::Instance,
                                         .name = draft_.streams[output].name,
                                         .own_parameters = {key},
                                         .outputs = {output}});
  }
  return known->second;
}

ir::FormalId Evaluator::formal(const std::string& role, ir::Formal described) {
  const auto [known, is_new] = formals_.try_emplace({role, described.type});
  if (is_new) meanings_.name_formal(known->second = draft_.formals.add(std::move(described)), role);
  return known->second;
}

bool Evaluator::mentions_range(NodeId node) {
  bool is_found = false;
  ir::walk(graph_, {&node, 1}, [&](NodeId id) { is_found |= graph_[id].calls(Op::TraceRange); });
  return is_found;
}

Partial Evaluator::evaluate(const typed::SpecName& name, const typed::Expr& expr,
                            const Scope& scope) {
  const TypeId type = resolve(expr.type, scope);
  return callable({Callable::Spec{name.spec}, arity_of(type), type});
}

Partial Evaluator::evaluate(const typed::WithTrace& with, const typed::Expr& /*expr*/,
                            const Scope& scope) {
  const Partial spec = evaluate(with.spec, scope);
  const NodeId trace = std::get<NodeId>(evaluate(with.trace, scope));
  return for_each_choice(spec, [&](const Partial& one) {
    Callable fed = *std::get<const Callable*>(one);
    std::get<Callable::Spec>(fed.callee).trace = trace;
    return callable(std::move(fed));
  });
}

Partial Evaluator::run_spec(const Callable& spec, TypeId result, bool is_optional) {
  const auto& [id, trace] = std::get<Callable::Spec>(spec.callee);
  const typed::Spec& declared = source_.specs[id];
  std::vector<NodeId> operands;
  const ir::MachineId machine = innerspec(spec, operands).machine;

  auto events = ir::RunSpec::Events::Lists;
  for (size_t i = declared.parameters.size(); i < spec.arguments.size(); ++i) {
    operands.push_back(*try_reify(force(spec.arguments[i])));
  }
  if (trace) {
    operands.push_back(*trace);
    events = mentions_range(*trace) ? ir::RunSpec::Events::Recalled : ir::RunSpec::Events::External;
  }
  if (events == ir::RunSpec::Events::Recalled) {
    if (!streams_.contains("log")) {
      ir::Stream log{"history", {}, place_.site, types_.make(TypeKind::Tuple), ir::Log{}, true};
      log.meaning = meanings_.of_parts("history", log.type, {});
      streams_["log"] = add_stream(std::move(log), nullptr);
    }
    operands.push_back(read(streams_["log"]));
  }

  const TypeId yielded = draft_.streams[draft_.machines[machine].outputs[0]].type;
  const NodeId run =
      emit({ir::RunSpec{machine, events}, types_.maybe(yielded), std::move(operands), place_.site});
  if (is_optional && yielded == result) return run;
  const Work on_result = [&]() -> Partial {
    NodeId value = graph_.field(1, 0, run);
    if (yielded != result) oblige(value = graph_.resume(value));
    return is_optional ? graph_.just(value) : value;
  };
  const Work on_empty_trace = [&]() -> Partial {
    if (is_optional) return graph_.nothing(result);
    diverge(graph_.text(fmt::format("'{}' was run on an empty trace", declared.name)));
  };
  return branch(graph_.is(1, run), on_result, on_empty_trace);
}

// An innerspec is specialised to what is static in its arguments. The rest become its parameters.
const SpecInstance& Evaluator::innerspec(const Callable& spec,
                                         std::vector<NodeId>& dynamic_arguments) {
  const typed::SpecId id = std::get<Callable::Spec>(spec.callee).id;
  const typed::Spec& declared = source_.specs[id];
  ir::Machine machine{ir::Machine::Kind::Innerspec, declared.name};
  std::string identity = fmt::format("{}", id.index);
  Scope scope;
  for (size_t i = 0; i < declared.parameters.size(); ++i) {
    const typed::Binding& parameter = source_.bindings[declared.parameters[i]];
    const Partial argument = abstract(force(spec.arguments[i]), [&](NodeId node) {
      if (graph_.value_of(node) != nullptr) return node;
      const TypeId type = graph_.type_of(node);
      if (types_[type].kind == TypeKind::Trace && mentions_range(node)) {
        throw Rejected{diagnose(Problem::PassedHistory, place_.site, parameter.name, declared.name)
                           .help("run the innerspec on these events, with `withTrace`")};
      }
      const std::string role =
          fmt::format("argument {} {} {}", id.index, i, dynamic_arguments.size());
      dynamic_arguments.push_back(node);
      machine.own_parameters.push_back(formal(role, {parameter.name, type}));
      return graph_.make({ir::Parameter{machine.own_parameters.back()}, type});
    });
    const std::optional<std::string> key = static_key(argument, parameter.type);
    if (!key || holds_trace_reader(argument, parameter.type)) {
      throw NeedsStatic{
          diagnose(Problem::DynamicArgument, place_.site, parameter.name, declared.name)
              .help("pass what the function needs from the trace as a parameter of its own")};
    }
    identity += " " + *key;
    scope = bind(scope, declared.parameters[i], ready(argument));
  }
  if (const auto known = innerspecs_.find(identity); known != innerspecs_.end())
    return *known->second;

  SpecInstance& instance = *keep(specs_, {scope, draft_.machines.add(std::move(machine))});
  define_innerspec(declared, instance);
  return *(innerspecs_[identity] = &instance);
}

// A function that reads the caller's streams would read them in the innerspec's trace instead.
bool Evaluator::holds_trace_reader(const Partial& value, TypeId type) {
  if (const auto* const* structure = std::get_if<const Structure*>(&value)) {
    const auto& fields = types_.constructors(type)[(*structure)->constructor].fields;
    for (size_t i = 0; i < fields.size(); ++i) {
      if (holds_trace_reader((*structure)->fields[i], fields[i])) return true;
    }
  }
  if (const auto* const* spine = std::get_if<const Spine*>(&value)) {
    return std::ranges::any_of((*spine)->elements, [&](const Spine::Element& element) {
      return holds_trace_reader(element.value, types_[type].arguments[0]);
    });
  }
  if (const auto* const* choice = std::get_if<const Choice*>(&value)) {
    return holds_trace_reader((*choice)->then, type) ||
           holds_trace_reader((*choice)->otherwise, type);
  }
  const auto* const* function = std::get_if<const Callable*>(&value);
  const std::optional<NodeId> expansion =
      function != nullptr ? expansion_of(**function, type) : std::nullopt;
  return expansion && graph_.facts(*expansion).reads_trace;
}

void Evaluator::define_innerspec(const typed::Spec& declared, SpecInstance& instance) {
  if (!declared.triggers.empty()) {
    throw Rejected{diagnose(Problem::NestedTrigger, declared.triggers[0].span)
                       .help("return the condition, and put the trigger in the specification that "
                             "runs this one")};
  }
  const Scoped place(place_, {.site = declared.span});
  const Scoped assumed(assumed_, {});
  instance.scope.spec = &instance;
  instance.scope = define(instance.scope, declared.bindings);

  ir::Machine& machine = draft_.machines[instance.machine];
  for (const typed::StreamId id : declared.streams) {
    const typed::Stream& stream = source_.streams[id];
    if (stream.role != typed::Stream::Role::Input || !stream.parameters.empty()) continue;
    const ir::StreamId input = instantiate_stream(stream_function(id, instance.scope, {}));
    machine.fed_inputs.push_back(*draft_.streams[input].as<ir::InputId>());
  }
  // Only the last value is wanted, so a fault in an earlier one must not count.
  NodeId value = freestanding(declared.result->value, instance.scope, "`return`");
  if (graph_.facts(value).may_fault) value = graph_.attempt(value);
  const std::optional<typed::ExprId>& when = declared.result->when;
  const NodeId returns =
      when ? freestanding(*when, instance.scope, "`return`") : graph_.boolean(false);
  machine.outputs = {
      stream_of(value, "result", declared.span, declared.result->value, instance.scope),
      stream_of(returns, "returns", declared.span, when.value_or(declared.result->value),
                instance.scope)};
}

}  // namespace lolac::elaborate

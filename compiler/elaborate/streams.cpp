// Streams and accesses to them. Equal static arguments give one stream.

#include <algorithm>

#include "elaborate/evaluator.h"

namespace lolac::elaborate {
namespace {

constexpr size_t kMostStreams = 20'000;
constexpr Int kLargestOffset = 100'000'000;

using Role = typed::Stream::Role;

bool has_function_of_trace(const ir::Graph& graph, NodeId root) {
  bool has_one = false;
  walk(graph, {&root, 1}, [&](NodeId id) {
    has_one |= graph[id].as<ir::Function>() != nullptr && graph.facts(id).reads_trace;
  });
  return has_one;
}

}  // namespace

Partial Evaluator::evaluate(const typed::StreamName& name, const typed::Expr& /*expr*/,
                            const Scope& scope) {
  std::vector<TypeId> type_arguments = name.type_arguments;
  for (TypeId& argument : type_arguments) argument = resolve(argument, scope);
  return callable(stream_function(name.stream, scope, type_arguments));
}

Callable Evaluator::stream_function(typed::StreamId id, const Scope& scope,
                                    std::span<const TypeId> type_arguments) {
  const typed::Stream& declared = source_.streams[id];
  const Scope home = instantiate(declared.owner ? scope.spec->scope : Scope(),
                                 declared.type_parameters, type_arguments);
  TypeId type = resolve(declared.type, home);
  for (size_t i = declared.parameters.size(); i-- > 0;) {
    const TypeId parameter = resolve(source_.bindings[declared.parameters[i].binding].type, home);
    type = types_.make(TypeKind::Function, {parameter, type});
  }
  return {Callable::Stream{id, home}, declared.parameters.size(), type};
}

ir::StreamId Evaluator::instantiate_stream(const Callable& function) {
  const auto& [id, home] = std::get<Callable::Stream>(function.callee);
  const typed::Stream& declared = source_.streams[id];
  const auto [parameter_types, type] = signature(function.type, function.arity);
  std::string key = fmt::format("stream {} {} {}", id.index, function.type.index,
                                home.spec != nullptr ? home.spec->machine.index : UINT32_MAX);
  std::vector<Partial> arguments;
  for (size_t i = 0; i < function.arity; ++i) {
    const typed::Binding& parameter = source_.bindings[declared.parameters[i].binding];
    const Work argument = [&] { return force(function.arguments[i]); };
    if (declared.parameters[i].is_stream) {
      const std::string what =
          fmt::format("the argument for '{}' of '{}'", parameter.name, declared.name);
      const NodeId node = freestanding(argument, parameter_types[i], what, place_.site);
      arguments.emplace_back(node);
      key += fmt::format(" {}", canonical(node).index);
      continue;
    }
    arguments.push_back(
        abstract(argument(), [&](NodeId node) { return without_assumptions(node); }));
    const std::optional<std::string> part = static_key(arguments.back(), parameter_types[i]);
    if (!part) {
      std::string help = "follow values found in the trace with `over` or `mover`";
      if (!sources_[parameter.span.file].is_standard) {
        help += fmt::format(", or declare the parameter as <Stream {} {}>",
                            types_.show(parameter_types[i]), parameter.name);
      }
      throw NeedsStatic{
          diagnose(Problem::DynamicArgument, place_.site, parameter.name, declared.name)
              .note(parameter.span, "the parameter is declared here")
              .help(help)};
    }
    key += " " + *part;
  }
  std::vector<Meaning> meanings;
  meanings.reserve(function.arity);
  for (size_t i = 0; i < function.arity; ++i)
    meanings.push_back(meanings_.of_argument(arguments[i], *function.arguments[i]));
  if (const auto known = streams_.find(key); known != streams_.end()) return known->second;

  Scope scope = home;
  ir::Stream stream{
      declared.name, {}, declared.span, type, ir::Equation{}, declared.role == Role::Output};
  for (size_t i = 0; i < function.arity; ++i) {
    Thunk* thunk = ready(arguments[i]);
    thunk->meaning = meanings[i];
    thunk->is_stream_argument = true;
    if (const auto* node = std::get_if<NodeId>(&arguments[i]))
      thunk->outcome->obligations = {*node};
    scope = bind(scope, declared.parameters[i].binding, thunk);
    stream.arguments.push_back(describe(arguments[i]));
  }
  stream.meaning = meanings_.of_stream(id, type, meanings);
  const ir::StreamId made = declared.role == Role::Input
                                ? input_stream(declared, std::move(stream), scope, arguments)
                                : add_stream(std::move(stream), [this, &declared, scope] {
                                    return evaluate(*declared.body, scope);
                                  });
  const bool takes_functions = !std::ranges::all_of(
      arguments, [](const Partial& argument) { return std::holds_alternative<NodeId>(argument); });
  if (takes_functions && pending_.contains(made)) pending_.at(made).assumed = assumed_;
  if (declared.rebuild || declared.window) {
    pending_.at(made).add_attributes = [=, this, &declared](ir::Stream& defined) {
      add_attributes(defined, declared, scope, takes_functions);
    };
  }
  return streams_[key] = made;
}

void Evaluator::add_attributes(ir::Stream& stream, const typed::Stream& declared,
                               const Scope& scope, bool takes_functions) {
  const auto value_of = [&](typed::ExprId expr) {
    return freestanding(expr, scope, "an attribute");
  };
  if (declared.rebuild) {
    const NodeId rebuild = value_of(*declared.rebuild);
    // A function that reads a stream was another function at each earlier instant.
    const bool is_timeless = !takes_functions || !has_function_of_trace(graph_, rebuild);
    if (is_timeless && !types_.may_hold_either_zero(stream.type))
      std::get<ir::Equation>(stream.definition).rebuild = rebuild;
  }
  if (!declared.window || phrases_ == nullptr) return;
  ir::Window window{declared.window->is_future, value_of(declared.window->distances)};
  for (const typed::ExprId operand : declared.window->operands)
    window.operands.push_back(value_of(operand));
  stream.window = std::move(window);
}

ir::StreamId Evaluator::input_stream(const typed::Stream& declared, ir::Stream stream,
                                     const Scope& scope, std::span<const Partial> arguments) {
  const auto static_text = [&](const Partial& value) {
    const std::optional<NodeId> node = try_reify(value);
    const Value* constant = node ? graph_.value_of(*node) : nullptr;
    if (constant == nullptr) {
      throw NeedsStatic{diagnose(Problem::DynamicField, declared.span, declared.name)
                            .note(place_.site, "it is read here")
                            .help("name the field with `from` and a String made of constants")};
    }
    return constant->is<String>() ? std::string(constant->as<String>().view())
                                  : graph_.shapes.show(graph_.type_of(*node), *constant);
  };
  std::string field = declared.name;
  if (declared.body) {
    field = static_text(freestanding(*declared.body, scope, "a field's name"));
  } else {
    for (const Partial& argument : arguments) field += "<" + static_text(argument) + ">";
  }
  const std::string key = fmt::format("input {} {}", stream.type.index, field);
  if (const auto known = streams_.find(key); known != streams_.end()) return known->second;
  stream.meaning = meanings_.of_input(field, stream.type);
  stream.definition = draft_.inputs.add({stream.title(), field, stream.type});
  return streams_[key] = add_stream(std::move(stream), nullptr);
}

// The body is evaluated later, and only if the stream is still mentioned by then.
ir::StreamId Evaluator::add_stream(ir::Stream stream, std::function<Partial()> body) {
  if (draft_.streams.size() >= kMostStreams) {
    std::map<Span, size_t> copies;
    for (const ir::Stream& other : draft_.streams)
      copies[other.span] += other.arguments.empty() ? 0 : 1;
    const ir::Stream& culprit = *std::ranges::max_element(
        draft_.streams, {}, [&](const ir::Stream& other) { return copies[other.span]; });
    throw OutOfBudget{
        diagnose(Problem::EndlessStreams, culprit.span, culprit.name, kMostStreams)
            .help("a stream that mentions itself with other arguments needs a base case "
                  "that the compiler can decide")};
  }
  const ir::StreamId id = draft_.streams.add(std::move(stream));
  if (body) pending_.emplace(id, PendingBody{std::move(body), nesting_, place_.site});
  return id;
}

// The stream that has the value of a node at every instant.
ir::StreamId Evaluator::stream_of(NodeId node, std::string name, Span span, typed::ExprId expr,
                                  const Scope& scope) {
  const auto* read = graph_[node].as<ir::Read>();
  if (read != nullptr && read->offset == 0) return read->stream;
  const std::string key = fmt::format("expression {}", canonical(node).index);
  const Meaning meaning = meanings_.of_value(node, expr, scope);
  if (const auto known = streams_.find(key); known != streams_.end()) return known->second;
  ir::Stream stream{
      std::move(name), {describe(node)}, span, graph_.type_of(node), ir::Equation{node}};
  stream.meaning = meanings_.of_parts("expression", stream.type, {meaning});
  return streams_[key] = add_stream(std::move(stream), nullptr);
}

NodeId Evaluator::read(ir::StreamId id) {
  const ir::Stream& stream = draft_.streams[id];
  const bool may_fault = !stream.is_eager && stream.as<ir::Equation>() != nullptr;
  return emit({ir::Read{id, 0, may_fault}, stream.type});
}

// Something that is evaluated on its own at every instant, away from the tests and loops around it.
NodeId Evaluator::freestanding(const Work& work, TypeId type, std::string_view what, Span span) {
  const NodeId node = close(apart(work), type);
  if (graph_.facts(node).is_closed()) return without_assumptions(node);
  throw NeedsStatic{diagnose(Problem::DynamicStream, span, what)
                        .help("streams are made at compile time; follow values found in the trace "
                              "with `over`")};
}

NodeId Evaluator::freestanding(typed::ExprId id, const Scope& scope, std::string_view what) {
  const typed::Expr& expr = source_.expressions[id];
  return freestanding([&] { return evaluate(id, scope); }, resolve(expr.type, scope), what,
                      user_span(expr));
}

Int Evaluator::checked_offset(Int offset, Span span) {
  if (offset >= -kLargestOffset && offset <= kLargestOffset) return offset;
  throw Rejected{diagnose(Problem::HugeOffset, span, offset, kLargestOffset)};
}

Partial Evaluator::evaluate(const typed::Offset& access, const typed::Expr& /*expr*/,
                            const Scope& scope) {
  const Span where = user_span(source_.expressions[access.offset]);
  const Value* known = graph_.value_of(std::get<NodeId>(evaluate(access.offset, scope)));
  if (known == nullptr) {
    throw NeedsStatic{diagnose(Problem::DynamicOffset, where)
                          .help("keep the values in a list or a map, and index that")};
  }
  const Int offset = checked_offset(known->as<Int>(), where);
  if (offset == 0) return evaluate(access.target, scope);
  const NodeId target = freestanding(access.target, scope, "an expression read at an offset");
  const ir::StreamId stream = stream_of(target, "value", place_.site, access.target, scope);
  const TypeId type = graph_.type_of(target);
  const NodeId fallback = close(in_branch([&] { return evaluate(access.fallback, scope); }), type);
  return emit({ir::Read{stream, offset}, type, {fallback}, place_.site});
}

Partial Evaluator::evaluate(const typed::Slice& slice, const typed::Expr& expr,
                            const Scope& scope) {
  const TypeId type = resolve(expr.type, scope);
  const NodeId length = std::get<NodeId>(evaluate(slice.length, scope));
  const std::optional<Int> longest = ir::longest_slice(graph_, length);
  if (longest && *longest <= 0) return make_list(type, {});
  if (longest && checked_offset(*longest, place_.site) == 1) {
    return make_list(type, {{evaluate(slice.target, scope)}});
  }
  const NodeId target = freestanding(slice.target, scope, "an expression that is sliced");
  const ir::StreamId stream = stream_of(target, "value", place_.site, slice.target, scope);
  return emit({ir::Slice{stream}, type, {length}, place_.site});
}

}  // namespace lolac::elaborate

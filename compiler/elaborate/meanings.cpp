// The meanings of streams, and of the values that the evaluator has worked out.

#include "elaborate/meanings.h"

#include <algorithm>

#include "elaborate/meaning_digest.h"
#include "support/overloaded.h"

namespace lolac::elaborate {

Meanings::Meanings(const typed::Program& source, const Sources& sources, ir::Program& draft,
                   Spellings& spellings, ir::Rewriter& canonical)
    : source_(source),
      sources_(sources),
      draft_(draft),
      spellings_(spellings),
      canonical_(canonical),
      graph_(*draft.graph) {
  for (const typed::Spec& spec : source.specs)
    top_level_.insert(spec.bindings.begin(), spec.bindings.end());
}

Meaning Meanings::of_stream(typed::StreamId declared, TypeId type,
                            const std::vector<Meaning>& arguments) {
  const typed::Stream& stream = source_.streams[declared];
  if (of_standard_name(declared)) draft_.operator_versions[operator_name(stream)] = stream.version;
  return digest(of_definition(declared), of_type(type, Names::Ignored), arguments);
}

Meaning Meanings::of_input(std::string_view field, TypeId type) {
  return digest("input", field, of_type(type, Names::Counted));
}

Meaning Meanings::of_parts(std::string_view kind, TypeId type, const std::vector<Meaning>& parts) {
  return digest(kind, of_type(type, Names::Ignored), parts);
}

void Meanings::name_formal(ir::FormalId formal, std::string_view role) {
  formals_[formal] = digest(role);
}

// A constant, a stream or a key means the same however it is spelled.
bool Meanings::is_plain(const Partial& value) const {
  const auto* node = std::get_if<NodeId>(&value);
  return node != nullptr && graph_[*node].operands.empty();
}

Meaning Meanings::of_value(const Partial& value, typed::ExprId expr, const Scope& scope) {
  const auto* node = std::get_if<NodeId>(&value);
  if (node == nullptr) return of_source(expr, scope);
  if (is_plain(value) || is_standard(source_.expressions[expr].span))
    return of_partial(value, scope);
  const Meaning spelled = of_source(expr, scope);
  Meaning& least = spellings_.least.try_emplace(canonical_(*node), spelled).first->second;
  spellings_.has_revised |= spelled < least;
  return least = std::min(least, spelled);
}

Meaning Meanings::of_argument(const Partial& value, Thunk& thunk) {
  if (is_plain(value)) return of_partial(value, {});
  return thunk.expr && !thunk.meaning ? of_value(value, *thunk.expr, thunk.scope) : of_thunk(thunk);
}

Meaning Meanings::of_thunk(Thunk& thunk) {
  if (thunk.meaning) return *thunk.meaning;
  const bool is_users = thunk.expr && !is_standard(source_.expressions[*thunk.expr].span);
  const bool is_known = !is_users && thunk.outcome && thunk.outcome->value;
  const Meaning meaning = !thunk.expr ? of_partial(*thunk.outcome->value, {})
                          : is_known  ? of_value(*thunk.outcome->value, *thunk.expr, thunk.scope)
                                      : of_source(*thunk.expr, thunk.scope);
  return *(thunk.meaning = meaning);
}

// The arguments of the stream whose body `scope` belongs to are not looked into again.
Meaning Meanings::of_partial(const Partial& value, const Scope& scope) {
  const auto of = [&](const Partial& part) { return of_partial(part, scope); };
  return std::visit(
      Overloaded{
          [&](NodeId node) {
            Known known;
            for (const Frame* frame = scope.frame; frame != nullptr; frame = frame->outer) {
              if (frame->thunk == nullptr || !frame->thunk->is_stream_argument) continue;
              const auto* argument = std::get_if<NodeId>(&*frame->thunk->outcome->value);
              if (argument != nullptr) known.emplace(*argument, *frame->thunk->meaning);
            }
            return of_node(node, known);
          },
          [&](const Structure* structure) {
            Meaning all = digest("constructor", structure->constructor);
            for (const Partial& field : structure->fields) all = digest(all, of(field));
            return all;
          },
          [&](const Spine* spine) {
            Meaning all = digest("list");
            for (const auto& [element, guard] : spine->elements)
              all = digest(all, of(element), guard ? of(*guard) : 0);
            return all;
          },
          [&](const Choice* choice) {
            return digest("if", of(choice->condition), of(choice->then), of(choice->otherwise));
          },
          [&](const Callable* function) { return of_callable(*function); },
      },
      value);
}

Meaning Meanings::of_node(NodeId id, Known& known) {
  const ir::Node& node = graph_[id];
  Known& memo = node.as<ir::Constant>() != nullptr ? constants_ : known;
  if (const auto found = memo.find(id); found != memo.end()) return found->second;
  const auto stream = [&](ir::StreamId read) { return draft_.streams[read].meaning; };
  Meaning all = std::visit(
      Overloaded{
          [&](const ir::Constant&) {
            const bool can_show = !graph_.types.contains(node.type, TypeKind::Trace);
            return digest("constant",
                          can_show ? graph_.shapes.show(node.type, *graph_.value_of(id)) : "");
          },
          [&](const ir::Read& read) { return digest("read", stream(read.stream), read.offset); },
          [&](const ir::Slice& slice) { return digest("slice", stream(slice.stream)); },
          [&](const ir::Parameter& parameter) { return formals_.at(parameter.formal); },
          [](const ir::Variable& variable) {
            return digest("bound", variable.level, variable.position);
          },
          [](const ir::Call& call) { return digest("function", call.builtin->name); },
          [&](const ir::ForeignCall& call) {
            return digest("foreign", draft_.foreign.functions[call.function].target);
          },
          [](const ir::If&) { return digest("if"); },
          [](const ir::Construct& construct) {
            return digest("constructor", construct.constructor);
          },
          [](const ir::Field& field) { return digest("field", field.constructor, field.position); },
          [](const ir::Is& is) { return digest("is", is.constructor); },
          [](const ir::Sequence&) { return digest("sequence"); },
          [](const ir::Function& function) { return digest("lambda", function.level); },
          [](const ir::Recursion&) { return digest("recursion"); },
          [](const ir::Recur& recur) { return digest("recur", recur.level); },
          [&](const ir::RunSpec& run) {
            Meaning outputs = digest("innerspec");
            for (const ir::StreamId output : draft_.machines[run.machine].outputs)
              outputs = digest(outputs, stream(output));
            return outputs;
          },
          [](const AnyOf<ir::Once, ir::Tally> auto&) -> Meaning {
            throw std::logic_error("a form of a later stage was elaborated");
          },
      },
      node.form);
  for (const NodeId operand : node.operands) all = digest(all, of_node(operand, known));
  return memo[id] = digest(all, of_type(node.type, Names::Ignored));
}

Meaning Meanings::of_type(TypeId type, Names names) {
  const auto [entry, is_new] = types_.try_emplace({type, names});
  if (std::vector<DataId> open; is_new) entry->second = of_type(type, names, open);
  return entry->second;
}

// `open` are the data types met so far, which go by their order when they are met again.
Meaning Meanings::of_type(TypeId id, Names names, std::vector<DataId>& open) {
  const Type& type = graph_.types[id];
  Meaning all = digest(static_cast<uint64_t>(type.kind));
  for (const TypeId argument : type.arguments) all = digest(all, of_type(argument, names, open));
  if (type.kind != TypeKind::Data) return all;
  const DataId data{type.identity};
  if (const auto met = std::ranges::find(open, data); met != open.end())
    return digest(all, met - open.begin());
  open.push_back(data);
  for (const Constructor& constructor : graph_.types.declarations[data].constructors) {
    all = names == Names::Counted ? digest(all, constructor.name, constructor.field_names)
                                  : digest(all);
    for (const TypeId field : constructor.fields) all = digest(all, of_type(field, names, open));
  }
  return all;
}

}  // namespace lolac::elaborate

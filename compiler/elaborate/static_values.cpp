// Telling static arguments apart, and naming them.

#include "elaborate/evaluator.h"
#include "ir/print.h"
#include "support/overloaded.h"

namespace lolac::elaborate {
namespace {

constexpr size_t kWidestLabel = 40;

}  // namespace

// The same for values that are plainly equal; nothing if the value changes with the trace. The
// parameters of a machine are static within it.
std::optional<std::string> Evaluator::static_key(const Partial& value, TypeId type) {
  std::string key;
  bool is_static = true;
  const auto add = [&](const Partial& part, TypeId part_type) {
    const std::optional<std::string> part_key = static_key(part, part_type);
    is_static &= part_key.has_value();
    key += " " + part_key.value_or("");
  };
  const TypeId truth = types_.make(TypeKind::Bool);
  std::visit(Overloaded{
                 [&](NodeId node) {
                   is_static = graph_.facts(node).is_closed() && !graph_.facts(node).reads_trace;
                   key = std::to_string(canonical(node).index);
                 },
                 [&](const Structure* structure) {
                   key = fmt::format("constructor {}", structure->constructor);
                   const auto& fields = types_.constructors(type)[structure->constructor].fields;
                   for (size_t i = 0; i < fields.size(); ++i) add(structure->fields[i], fields[i]);
                 },
                 [&](const Spine* spine) {
                   for (const auto& [element, guard] : spine->elements) {
                     add(guard.value_or(graph_.boolean(true)), truth);
                     add(element, types_[type].arguments[0]);
                   }
                 },
                 [&](const Choice* choice) {
                   key = "choice";
                   add(choice->condition, truth);
                   add(choice->then, type);
                   add(choice->otherwise, type);
                 },
                 [&](const Callable* function) {
                   // A function is known by the IR that it expands to, or else by its address.
                   const std::optional<NodeId> expansion = expansion_of(*function, type);
                   is_static = expansion ? graph_.facts(*expansion).is_closed() : place_.level == 0;
                   key = expansion ? fmt::format("function {}", canonical(*expansion).index)
                                   : fmt::format("at {}", static_cast<const void*>(function));
                 },
             },
             value);
  return is_static ? std::optional("(" + key + ")") : std::nullopt;
}

// Nothing if the function needs a static argument, or takes or gives another function.
std::optional<NodeId> Evaluator::expansion_of(const Callable& function, TypeId type) {
  if (const auto known = expansions_.find(&function); known != expansions_.end())
    return known->second;
  std::optional<NodeId> expansion;
  try {
    if (arity_of(type) > 0) expansion = reify_function(&function, type, arity_of(type));
  } catch (const NeedsStatic&) {
    expansion.reset();
  }
  return expansions_[&function] = expansion;
}

// The node without its sites: equal expressions written in two places have the same one.
NodeId Evaluator::canonical(NodeId node) { return canonical_(node); }

// A short label: a record goes by its first String, which is usually its name.
std::string Evaluator::describe(const Partial& value) {
  const auto* const* structure = std::get_if<const Structure*>(&value);
  if (structure == nullptr) {
    const std::optional<NodeId> node = try_reify(value);
    return node ? ir::abbreviate(draft_, *node, kWidestLabel) : "...";
  }
  for (const Partial& field : (*structure)->fields) {
    const auto* node = std::get_if<NodeId>(&field);
    if (node != nullptr && graph_.kind_of(*node) == TypeKind::String) return describe(field);
  }
  return types_.constructors((*structure)->type)[(*structure)->constructor].name + " ...";
}

// The value with each of its nodes replaced; the same value if none changes.
Partial Evaluator::abstract(const Partial& value, const std::function<NodeId(NodeId)>& replace) {
  if (const std::optional<NodeId> node = try_reify(value)) return replace(*node);
  bool has_changed = false;
  const auto replace_in = [&](Partial& part) {
    const Partial replaced = abstract(part, replace);
    has_changed |= std::exchange(part, replaced) != replaced;
  };
  if (const auto* const* structure = std::get_if<const Structure*>(&value)) {
    Structure copy = **structure;
    for (Partial& field : copy.fields) replace_in(field);
    if (has_changed) return keep(structures_, std::move(copy));
  }
  if (const auto* const* spine = std::get_if<const Spine*>(&value)) {
    Spine copy = **spine;
    for (Spine::Element& element : copy.elements) replace_in(element.value);
    if (has_changed) return keep(spines_, std::move(copy));
  }
  return value;
}

}  // namespace lolac::elaborate

// Calls on containers. A search or a look-up singles out one element, and that focus is followed
// back through `map`, `filter`, `elems` and `insert` to where the element came from.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "explain/cause_finder.h"
#include "lola/map_ops.h"

namespace lolac::explain {
namespace {

using ir::NodeId;

Op op_of(const ir::Node& call) { return call.as<ir::Call>()->builtin->op; }

bool is_upsert(const ir::Node& call) { return call.as<ir::Call>()->builtin->name == "primUpsert"; }

template <class Test>
Focus position_where(const ValueList& list, Test test) {
  const auto* found = std::find_if(list.begin(), list.end(), test);
  return found != list.end() ? Focus(Int{found - list.begin()}) : std::nullopt;
}

}  // namespace

bool CauseFinder::add_container_call(NodeId id, const Use& use, Causes& out) {
  const ir::Node& call = graph_[id];
  const Op op = op_of(call);
  if (op == Op::Member || op == Op::Get || op == Op::GetOr || op == Op::Lookup) {
    const NodeId key = call.operands[call.operands.size() - 2];
    add(key, use.whole(), out);
    add(call.operands.back(), use.at(outcome(key, use)), out);
    if (op == Op::GetOr) add_captures(call.operands[0], use, out);
    return true;
  }
  const std::optional<Value> result = outcome(id, use);
  if (!result) return add_failed_loop(call, use, out);
  if (add_search(call, *result, use, out)) return true;
  if (!use.focus) return add_survivors(id, *result, use, out);
  return result->is<ValueList>() ? add_element(call, use, out) : add_entry(call, use, out);
}

bool CauseFinder::add_failed_loop(const ir::Node& call, const Use& use, Causes& out) {
  const Op op = op_of(call);
  if (op != Op::Any && op != Op::Filter && op != Op::FindIndex && op != Op::Map) return false;
  const ValueList list = outcome(call.operands[1], use)->as<ValueList>();
  const Focus position = position_where(
      list, [&](const Value& element) { return !apply(call.operands[0], element, use); });
  if (!position) return false;
  add_application(call.operands[0], ValueList::of(list[position->as<Int>()]), use, out);
  add(call.operands[1], use.at(position), out);
  return true;
}

// A call whose result is due to one element of a list.
bool CauseFinder::add_search(const ir::Node& call, const Value& result, const Use& use,
                             Causes& out) {
  const Op op = op_of(call);
  if (op == Op::Index || op == Op::Element) {
    add(call.operands[1], use.whole(), out);
    add(call.operands[0], use.at(outcome(call.operands[1], use)), out);
    return true;
  }
  const bool is_extreme = op == Op::Maximum || op == Op::Minimum;
  if (!is_extreme && op != Op::Any && op != Op::FindIndex) return false;
  const ValueList list = outcome(call.operands.back(), use)->as<ValueList>();
  const Focus position = position_where(list, [&](const Value& element) {
    return is_extreme ? element.compare(result) == 0
                      : apply(call.operands[0], element, use)->as<bool>();
  });
  if (!position) return false;
  if (!is_extreme)
    add_application(call.operands[0], ValueList::of(list[position->as<Int>()]), use, out);
  add(call.operands.back(), use.at(position), out);
  return true;
}

// A filter as a whole is explained by the first few that passed it.
bool CauseFinder::add_survivors(NodeId id, const Value& result, const Use& use, Causes& out) {
  const ir::Node& call = graph_[id];
  const Op op = op_of(call);
  const size_t count = count_of(result), shown = std::min(count, workspace_.limits.width);
  if ((op != Op::Filter && op != Op::Restrict && op != Op::RestrictKeys) || count == 0)
    return false;
  const ValueList keys = op == Op::Filter ? ValueList() : lola::keys(result.as<ValueMap>());
  for (size_t i = 0; i < shown; ++i) {
    op == Op::Filter ? add_element(call, use.at(static_cast<Int>(i)), out)
                     : add_entry(call, use.at(keys[i]), out);
  }
  if (shown < count) out.push_back({omission(count - shown, "more element")});
  return true;
}

// One position of a list that a call has made.
bool CauseFinder::add_element(const ir::Node& call, const Use& use, Causes& out) {
  const Op op = op_of(call);
  const NodeId first = call.operands.front(), last = call.operands.back();
  Int position = use.focus->as<Int>();
  if (op == Op::Keys || op == Op::Values || op == Op::Entries) {
    add(last, use.at(lola::keys(outcome(last, use)->as<ValueMap>())[position]), out);
  } else if (op == Op::Map || op == Op::Filter) {
    const ValueList list = outcome(last, use)->as<ValueList>();
    const Focus source = position_where(list, [&](const Value& element) {
      return (op == Op::Map || apply(first, element, use)->as<bool>()) && position-- == 0;
    });
    add_application(first, ValueList::of(list[source->as<Int>()]), use, out);
    add(last, use.at(source), out);
  } else if (op == Op::Cons) {
    position == 0 ? add(first, use.whole(), out) : add(last, use.at(position - 1), out);
  } else if (op == Op::Append || op == Op::Snoc) {
    const auto length = static_cast<Int>(count_of(*outcome(first, use)));
    const Use in_last = op == Op::Snoc ? use.whole() : use.at(position - length);
    position < length ? add(first, use, out) : add(last, in_last, out);
  } else {
    return false;
  }
  return true;
}

// One key, present or not, of a set or a map that a call has made.
bool CauseFinder::add_entry(const ir::Node& call, const Use& use, Causes& out) {
  const Op op = op_of(call);
  const NodeId first = call.operands.front(), last = call.operands.back();
  const auto entry_in = [&](NodeId map) {
    return lola::lookup(*use.focus, outcome(map, use)->as<ValueMap>());
  };
  if (op == Op::SetInsert || op == Op::MapInsert || op == Op::Erase || is_upsert(call)) {
    add_update(call, use, out);
  } else if (op == Op::MapValues || op == Op::Restrict || op == Op::RestrictKeys) {
    if (const lola::Maybe<Value> entry = entry_in(last)) {
      add_application(first,
                      op == Op::RestrictKeys ? ValueList::of(*use.focus)
                                             : ValueList::of(*use.focus, entry.value),
                      use, out);
    }
    add(last, use, out);
  } else if (op == Op::Union && (entry_in(first) || entry_in(last))) {
    add(entry_in(first) ? first : last, use, out);
  } else if (call.operands.size() == 2 && graph_.type_of(first) == call.type &&
             graph_.type_of(last) == call.type) {
    for (const NodeId operand : call.operands) add(operand, use, out);
  } else {
    return false;
  }
  return true;
}

void CauseFinder::add_update(const ir::Node& call, const Use& use, Causes& out) {
  const NodeId container = call.operands.back();
  if (outcome(call.operands[0], use)->compare(*use.focus) != 0) return add(container, use, out);
  for (const NodeId operand : std::span(call.operands).first(call.operands.size() - 1)) {
    graph_[operand].as<ir::Function>() != nullptr ? add_captures(operand, use, out)
                                                  : add(operand, use.whole(), out);
  }
  const bool revises =
      is_upsert(call) && lola::member(*use.focus, outcome(container, use)->as<ValueMap>());
  if (revises) add(container, use, out);
}

void CauseFinder::add_application(NodeId function, const ValueList& arguments, const Use& use,
                                  Causes& out) {
  const std::vector<NodeId>& operands = graph_[function].operands;
  auto& [kept, frame] = calls_.emplace_back(arguments, Frame{});
  frame = {use.frame, graph_[function].as<ir::Function>()->level, {kept.begin(), kept.size()}};
  Causes causes;
  add(operands.back(), {&frame, use.scope}, causes);
  if (causes.empty()) return;
  std::vector<std::string> shown;
  shown.reserve(kept.size());
  for (size_t i = 0; i < kept.size(); ++i)
    shown.push_back(wording_.show(graph_.type_of(operands[i]), kept[i]));
  out.push_back({.step = {.verb = "for", .value = fmt::to_string(fmt::join(shown, ": "))},
                 .causes = std::move(causes)});
}

std::optional<Value> CauseFinder::apply(NodeId function, const Value& argument, const Use& use) {
  Frame frame{use.frame, graph_[function].as<ir::Function>()->level, {&argument, 1}};
  return outcome(graph_[function].operands.back(), {&frame, use.scope});
}

}  // namespace lolac::explain

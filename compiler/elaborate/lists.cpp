// Lists whose elements the compiler can see: operations on them are done now, and loops unrolled.

#include <algorithm>

#include "elaborate/evaluator.h"
#include "lola/list_ops.h"

namespace lolac::elaborate {
namespace {

// A longer list of constants stays a table for a loop to walk, if a loop will do.
constexpr size_t kLongestUnrolled = 32;
// So does a short one, inside loops that would copy its body more often than this.
constexpr size_t kMostCopies = 256;

bool has_guards(const std::vector<Spine::Element>& elements) {
  return std::ranges::any_of(elements,
                             [](const auto& element) { return element.guard.has_value(); });
}

}  // namespace

Partial Evaluator::make_list(TypeId type, Elements elements) {
  for (Spine::Element& element : elements) {
    spend_step(place_.site);
    if (element.guard && graph_.is_boolean(*element.guard, true)) element.guard.reset();
  }
  std::erase_if(elements, [&](const auto& element) {
    return element.guard && graph_.is_boolean(*element.guard, false);
  });
  if (has_guards(elements) || !is_reifiable(type))
    return keep(spines_, {type, std::move(elements)});
  std::vector<NodeId> operands;
  for (const Spine::Element& element : elements) operands.push_back(*try_reify(element.value));
  return graph_.make({ir::Construct{}, type, std::move(operands)});
}

std::optional<Evaluator::Elements> Evaluator::elements_of(const Partial& list,
                                                          size_t longest_constant) {
  if (const auto* const* spine = std::get_if<const Spine*>(&list)) return (*spine)->elements;
  const auto* node = std::get_if<NodeId>(&list);
  if (node == nullptr || graph_.kind_of(*node) != TypeKind::List) return std::nullopt;
  Elements elements;
  if (const Value* constant = graph_.value_of(*node)) {
    if (count_of(*constant) > longest_constant) return std::nullopt;
    const TypeId type = types_[graph_.type_of(*node)].arguments[0];
    for (const Value& value : constant->as<ValueList>())
      elements.push_back({graph_.constant(type, value)});
    return elements;
  }
  if (graph_[*node].as<ir::Construct>() == nullptr) return std::nullopt;
  for (const NodeId operand : graph_[*node].operands) elements.push_back({operand});
  return elements;
}

// The built-ins without a function. Nothing if the call is for the monitor, or for plain folding.
std::optional<Partial> Evaluator::rearrange(const PrimitiveCall& call) {
  const auto is_constant = [&](const Partial& value) {
    return std::holds_alternative<NodeId>(value) &&
           graph_.value_of(std::get<NodeId>(value)) != nullptr;
  };
  if (std::ranges::all_of(call.arguments, is_constant)) return std::nullopt;
  const Op op = call.builtin.op;
  const size_t subject =
      op == Op::Cons || op == Op::Take || op == Op::Drop || op == Op::Sum ? 1 : 0;
  std::optional<Elements> visible = elements_of(call.arguments[subject], kLongestUnrolled);
  if (!visible) return std::nullopt;
  Elements& elements = *visible;
  const auto splice = [&](Elements& into, const Spine::Element& part) {
    Elements more = *elements_of(part.value, kLongestUnrolled);
    for (Spine::Element& element : more) {
      if (part.guard)
        element.guard = element.guard ? graph_.both(*part.guard, *element.guard) : part.guard;
      into.push_back(element);
    }
  };
  const auto is_visible = [&](const Spine::Element& part) {
    return elements_of(part.value, kLongestUnrolled).has_value();
  };

  switch (op) {
    case Op::Cons:
      elements.insert(elements.begin(), {call.arguments[0]});
      return make_list(call.type, std::move(elements));
    case Op::Snoc:
      elements.push_back({call.arguments[1]});
      return make_list(call.type, std::move(elements));
    case Op::Append:
      if (!is_visible({call.arguments[1]})) return std::nullopt;
      splice(elements, {call.arguments[1]});
      return make_list(call.type, std::move(elements));
    case Op::Concat: {
      Elements parts;
      for (const Spine::Element& part : elements) split_choices(part, parts);
      if (!std::ranges::all_of(parts, is_visible)) return std::nullopt;
      Elements joined;
      for (const Spine::Element& part : parts) splice(joined, part);
      return make_list(call.type, std::move(joined));
    }
    case Op::Reverse:
      std::ranges::reverse(elements);
      return make_list(call.type, std::move(elements));
    case Op::Take:
    case Op::Drop:
      return cut(call, std::move(elements));
    case Op::Length:
      return count_present(elements);
    case Op::IsEmpty:
      return graph_.call(Op::Equal, call.type, {count_present(elements), graph_.integer(0)});
    case Op::Sum: {
      NodeId total = std::get<NodeId>(call.arguments[0]);
      for (const auto& [value, guard] : elements) {
        const auto add = [&, &value = value]() -> Partial {
          return emit_call(Op::Add, call.type, {total, std::get<NodeId>(value)});
        };
        total = std::get<NodeId>(guard ? branch(*guard, add, [&] { return total; }) : add());
      }
      return total;
    }
    case Op::Index:
    case Op::Element:
      return select_element(call, elements);
    default:
      return std::nullopt;
  }
}

// `take` and `drop`.
std::optional<Partial> Evaluator::cut(const PrimitiveCall& call, Elements elements) {
  const NodeId count = std::get<NodeId>(call.arguments[0]);
  const bool is_take = call.builtin.op == Op::Take;
  if (const Value* known = graph_.value_of(count); known != nullptr && !has_guards(elements)) {
    const auto at = elements.begin() + std::clamp<Int>(known->as<Int>(), 0, std::ssize(elements));
    return make_list(call.type,
                     is_take ? Elements(elements.begin(), at) : Elements(at, elements.end()));
  }
  if (is_reifiable(call.type)) return std::nullopt;
  // A list of functions cannot be built, so each element is tested for its side of the cut.
  const TypeId truth = types_.make(TypeKind::Bool);
  for (size_t i = elements.size(); i-- > 0;) {
    const NodeId position = count_present(std::span(elements).first(i));
    const NodeId is_past = graph_.call(Op::AtLeast, truth, {position, count});
    elements[i].guard = graph_.both(elements[i].guard.value_or(graph_.boolean(true)),
                                    is_take ? graph_.call(Op::Not, truth, {is_past}) : is_past);
  }
  return make_list(call.type, std::move(elements));
}

// The indices that two lists both have. If either is visible they are static, and so, when the two
// are zipped, are its elements.
Partial Evaluator::common_indices(const PrimitiveCall& call) {
  const TypeId integer = types_.make(TypeKind::Int), truth = types_.make(TypeKind::Bool);
  std::array<NodeId, 2> lengths;
  size_t most = SIZE_MAX;
  for (size_t i = 0; i < lengths.size(); ++i) {
    lengths[i] = std::get<NodeId>(
        call_on_lists(Op::Length, integer, {call.arguments[i]}, {call.parameter_types[i]}));
    const std::optional<Elements> visible = elements_of(call.arguments[i], kLongestUnrolled);
    if (visible) most = std::min(most, visible->size());
  }
  const NodeId shorter = graph_.choose(graph_.call(Op::AtLeast, truth, {lengths[0], lengths[1]}),
                                       lengths[1], lengths[0]);
  if (most == SIZE_MAX) {
    const NodeId last = graph_.call(Op::Count, integer, {shorter, graph_.integer(-1)});
    return emit_call(Op::Range, call.type, {graph_.integer(0), last});
  }
  Elements indices;
  for (Int i = 0; i < static_cast<Int>(most); ++i) {
    indices.push_back(
        {graph_.integer(i), graph_.call(Op::AtLeast, truth, {shorter, graph_.integer(i + 1)})});
  }
  return make_list(call.type, std::move(indices));
}

// A list of functions can be sorted by an order that the compiler can decide.
Partial Evaluator::sort(const PrimitiveCall& call) {
  if (is_reifiable(call.type)) return residual_call(call);
  lola::List<Spine::Element> elements;
  for (const Spine::Element& element : std::get<const Spine*>(call.arguments[1])->elements) {
    elements.push_back(element);
  }
  const auto precedes = [&](const Spine::Element& a, const Spine::Element& b) {
    const Outcome test = apart([&] { return apply(call.arguments[0], {a.value, b.value}); });
    const NodeId answer = close(test, types_.make(TypeKind::Bool));
    if (graph_.value_of(answer) == nullptr) require_reifiable(call.type);
    return graph_.is_boolean(answer, true);
  };
  elements = lola::sort_by(precedes, elements);
  return make_list(call.type, {elements.begin(), elements.end()});
}

// A list chosen at run time from visible ones, as in a comprehension, is two guarded parts.
void Evaluator::split_choices(const Spine::Element& part, Elements& into) {
  std::optional<Choice> choice;
  if (const auto* const* partial = std::get_if<const Choice*>(&part.value)) choice = **partial;
  if (const auto* node = std::get_if<NodeId>(&part.value);
      node != nullptr && graph_[*node].as<ir::If>()) {
    const std::vector<NodeId>& operands = graph_[*node].operands;
    choice = {operands[0], operands[1], operands[2]};
  }
  if (!choice) return into.push_back(part);
  spend_step(place_.site);
  const NodeId present = part.guard.value_or(graph_.boolean(true));
  const NodeId unless = graph_.call(Op::Not, types_.make(TypeKind::Bool), {choice->condition});
  split_choices({choice->then, graph_.both(present, choice->condition)}, into);
  split_choices({choice->otherwise, graph_.both(present, unless)}, into);
}

NodeId Evaluator::count_present(std::span<const Spine::Element> elements) {
  NodeId count = graph_.integer(
      std::ranges::count_if(elements, [](const auto& element) { return !element.guard; }));
  for (const Spine::Element& element : elements) {
    if (!element.guard) continue;
    const NodeId one = graph_.choose(*element.guard, graph_.integer(1), graph_.integer(0));
    count = graph_.call(Op::Count, graph_.type_of(count), {count, one});
  }
  return count;
}

std::optional<Partial> Evaluator::select_element(const PrimitiveCall& call,
                                                 const Elements& elements) {
  const NodeId index = std::get<NodeId>(call.arguments[1]);
  const Value* known = graph_.value_of(index);
  if (known != nullptr && !has_guards(elements) &&
      static_cast<size_t>(known->as<Int>()) < elements.size()) {
    return elements[known->as<Int>()].value;
  }
  if (is_reifiable(call.parameter_types[0])) return std::nullopt;
  // A list of functions cannot be built, so the monitor tests for each position in turn.
  const std::function<Partial(size_t)> select_from = [&](size_t position) {
    if (position == elements.size()) diverge(graph_.text("an index is outside its list"));
    const NodeId before = count_present(std::span(elements).first(position));
    const NodeId is_due = graph_.call(Op::Equal, types_.make(TypeKind::Bool), {index, before});
    return branch(
        graph_.both(elements[position].guard.value_or(graph_.boolean(true)), is_due),
        [&] { return elements[position].value; }, [&] { return select_from(position + 1); });
  };
  return select_from(0);
}

Partial Evaluator::loop(const PrimitiveCall& call) {
  const Partial& list = call.arguments.back();
  const size_t longest = std::min(kLongestUnrolled, kMostCopies / copies_);
  if (const std::optional<Elements> few = elements_of(list, longest)) return unroll(call, *few);
  try {
    return residual_call(call);
  } catch (const NeedsStatic&) {
    const std::optional<Elements> all = elements_of(list, SIZE_MAX);
    if (!all) throw;
    return unroll(call, *all);
  }
}

// Nothing if the work faults for certain.
std::optional<Partial> Evaluator::where_present(const Spine::Element& element, const Work& work) {
  if (!element.guard) return work();
  const Outcome outcome = in_branch(work);
  oblige(graph_.choose(*element.guard, effects_of(outcome), graph_.tuple({})));
  return outcome.value;
}

Partial Evaluator::unroll(const PrimitiveCall& call, const Elements& elements) {
  const Partial& function = call.arguments[0];
  const Op op = call.builtin.op;
  const Scoped copies(copies_, std::clamp<size_t>(copies_ * elements.size(), 1, kMostCopies));
  if (op == Op::Any || op == Op::FindIndex) return search(call, elements, 0);
  if (op == Op::Fold) {
    Partial state = call.arguments[1];
    for (const Spine::Element& element : elements) {
      state = branch(
          element.guard.value_or(graph_.boolean(true)),
          [&] { return apply(function, {state, element.value}); }, [&] { return state; });
    }
    return state;
  }
  Elements results;
  for (const Spine::Element& element : elements) {
    const auto image = where_present(element, [&] { return apply(function, {element.value}); });
    if (!image) continue;
    if (op == Op::Map) {
      results.push_back({*image, element.guard});
    } else {
      const NodeId keeps = boolean(*image);
      results.push_back(
          {element.value, element.guard ? graph_.both(*element.guard, keeps) : keeps});
    }
  }
  return make_list(call.type, std::move(results));
}

Partial Evaluator::search(const PrimitiveCall& call, std::span<const Spine::Element> elements,
                          size_t index) {
  const auto answer = [&](bool is_found) {
    return call.builtin.op == Op::Any ? graph_.boolean(is_found)
                                      : count_present(elements.first(index));
  };
  if (index == elements.size()) return answer(false);
  const Scoped depth(depth_, depth_ + 1);
  const Partial holds = branch(
      elements[index].guard.value_or(graph_.boolean(true)),
      [&] { return apply(call.arguments[0], {elements[index].value}); },
      [&] { return graph_.boolean(false); });
  return branch(
      boolean(holds), [&] { return answer(true); },
      [&] { return search(call, elements, index + 1); });
}

}  // namespace lolac::elaborate

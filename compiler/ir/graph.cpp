#include "ir/graph.h"

#include <algorithm>
#include <unordered_set>

#include "support/overloaded.h"

namespace lolac::ir {
namespace {

size_t hash_of(const Node& node) {
  size_t hash = lola::combine_hashes(node.form.index(), node.type.index);
  const auto add = [&](uint64_t part) { hash = lola::combine_hashes(hash, part); };
  if (const auto* constant = node.as<Constant>()) add(constant->value.index);
  if (const auto* read = node.as<Read>())
    add(lola::combine_hashes(read->stream.index, read->offset));
  if (node.site) add(node.site->begin);
  for (const NodeId operand : node.operands) add(operand.index);
  return hash;
}

// Long collections are told apart by their size, so that building one element by element is linear.
size_t hash_of(TypeId type, const Value& value) {
  const size_t count = count_of(value);
  return lola::combine_hashes(type.index, count > 16 ? count : value.hash());
}

}  // namespace

NodeId Graph::make(Node node) {
  if (const std::optional<NodeId> simpler = simplify(node)) return *simpler;
  return intern(std::move(node));
}

NodeId Graph::intern(Node node) {
  const size_t hash = hash_of(node);
  for (auto [at, end] = nodes_by_hash_.equal_range(hash); at != end; ++at) {
    if (nodes_[at->second] == node) return at->second;
  }
  facts_.push_back(derive_facts(node));
  return nodes_by_hash_.emplace(hash, nodes_.add(std::move(node)))->second;
}

Facts Graph::derive_facts(const Node& node) {
  Facts all;
  for (const NodeId operand : node.operands) {
    const Facts& part = facts(operand);
    all.free_levels |= part.free_levels;
    all.may_fault |= part.may_fault;
    all.is_guarded |= part.is_guarded;
    all.reads_trace |= part.reads_trace;
    all.reads_parameter |= part.reads_parameter;
  }
  std::visit(
      Overloaded{
          [&](const Read& read) {
            all.reads_trace = true;
            all.may_fault |= read.may_fault;
          },
          [&](const Slice&) { all.reads_trace = true; },
          [&](const Parameter&) { all.reads_parameter = true; },
          [&](const Variable& variable) { all.free_levels |= uint64_t{1} << variable.level; },
          [&](const Function& function) { all.free_levels &= ~(uint64_t{1} << function.level); },
          [&](const Recur& recur) {
            all.free_levels |= uint64_t{1} << recur.level;
            all.may_fault = true;
          },
          [&](const Tally&) {
            all.may_fault = facts(node.operands[0]).may_fault;
            all.reads_trace = true;
          },
          [&](const ForeignCall&) { all.may_fault = true; },
          [&](const RunSpec&) { all.may_fault = all.reads_trace = true; },
          [&](const Field&) {
            all.is_guarded |= types.constructors(type_of(node.operands[0])).size() > 1;
          },
          [&](const Call&) {
            all.may_fault |= call_faults(*this, node);
            all.is_guarded |= node.calls(Op::Element);
            if (node.calls(Op::Attempt)) all.may_fault = all.is_guarded = false;
          },
          [](const AnyOf<Constant, If, Construct, Is, Sequence, Recursion, Once> auto&) {},
      },
      node.form);
  return all;
}

NodeId Graph::constant(TypeId type, Value value) {
  const size_t hash = hash_of(type, value);
  for (auto [at, end] = constants_by_hash_.equal_range(hash); at != end; ++at) {
    const NodeId known = at->second;
    if (type_of(known) == type && value_of(known)->is_interchangeable(value)) return known;
  }
  const NodeId id = intern({Constant{values_.add(std::move(value))}, type});
  return constants_by_hash_.emplace(hash, id)->second;
}

NodeId Graph::tuple(std::vector<NodeId> fields) {
  std::vector<TypeId> components;
  components.reserve(fields.size());
  for (const NodeId field : fields) components.push_back(type_of(field));
  return make({Construct{}, types.make(TypeKind::Tuple, std::move(components)), std::move(fields)});
}

NodeId Graph::call(Op op, TypeId type, std::vector<NodeId> operands, std::optional<Span> site) {
  return make({Call{&builtin(op)}, type, std::move(operands), site});
}

NodeId Graph::choose(NodeId condition, NodeId then, NodeId otherwise) {
  return make({If{}, type_of(then), {condition, then, otherwise}});
}

NodeId Graph::is(uint32_t constructor, NodeId subject) {
  return make({Is{constructor}, types.make(TypeKind::Bool), {subject}});
}

NodeId Graph::field(uint32_t constructor, uint32_t position, NodeId subject) {
  const TypeId type = types.constructors(type_of(subject))[constructor].fields[position];
  return make({Field{constructor, position}, type, {subject}});
}

NodeId Graph::sequence(std::vector<NodeId> effects, NodeId result) {
  effects.push_back(result);
  return make({Sequence{}, type_of(result), std::move(effects)});
}

NodeId Graph::function(Level level, std::vector<NodeId> variables, NodeId body) {
  variables.push_back(body);
  return make({Function{level}, type_of(body), std::move(variables)});
}

NodeId Graph::attempt(NodeId node) {
  const TypeId string = types.make(TypeKind::String);
  const TypeId outcome =
      types.make(TypeKind::Tuple, {types.make(TypeKind::Bool), string, string, type_of(node)});
  return call(Op::Attempt, outcome, {function(0, {}, node)});
}

NodeId Graph::resume(NodeId outcome) {
  return call(Op::Resume, types[type_of(outcome)].arguments.back(), {outcome});
}

const Value* Graph::value_of(NodeId id) const {
  const auto* constant = nodes_[id].as<Constant>();
  return constant != nullptr ? &values_[constant->value] : nullptr;
}

bool Graph::is_boolean(NodeId id, bool value) const {
  const Value* constant = value_of(id);
  return constant != nullptr && constant->is<bool>() && constant->as<bool>() == value;
}

std::optional<uint32_t> Graph::constructor_of(NodeId id) const {
  if (const auto* construct = nodes_[id].as<Construct>()) return construct->constructor;
  const Value* constant = value_of(id);
  if (constant != nullptr && constant->is<Record>()) return constant->as<Record>().tag;
  return std::nullopt;
}

std::vector<NodeId> Graph::strict_operands(NodeId id) const {
  const Node& node = nodes_[id];
  const size_t count = std::min(node.operands.size(), traits_of(node).strict_operands);
  std::vector<NodeId> strict;
  for (const NodeId operand : std::span(node.operands).first(count)) {
    const Node& part = nodes_[operand];
    if (part.as<Function>() != nullptr) continue;
    const bool is_streamed = node.as<RunSpec>() != nullptr && part.as<Slice>() != nullptr;
    strict.push_back(is_streamed ? part.operands[0] : operand);
  }
  return strict;
}

bool call_faults(const Graph& graph, const Node& call) {
  const Faults faults = call.as<Call>()->builtin->faults;
  return faults == Faults::Sometimes ||
         (faults == Faults::OnInt && graph.types[call.type].kind == TypeKind::Int);
}

bool is_cheap_call(Graph& graph, const Node& call) {
  const bool is_comparison = call.calls(Op::Equal) || call.calls(Op::NotEqual);
  const bool is_size = call.calls(Op::IsEmpty) || call.calls(Op::Length);
  const TypeId operand = graph.type_of(call.operands[0]);
  const bool holds_collections =
      std::ranges::any_of(std::array{TypeKind::List, TypeKind::Set, TypeKind::Map},
                          [&](TypeKind kind) { return graph.types.contains(operand, kind); });
  if (is_comparison || is_size) return is_comparison != holds_collections;
  const bool is_operator = !call.as<Call>()->builtin->plain_cpp.empty() || call.calls(Op::Not) ||
                           call.calls(Op::Count) || call.calls(Op::ToDouble);
  return is_operator && !holds_collections;
}

bool looks_into_map(const Node& call) {
  return std::ranges::any_of(
      std::array{Op::Member, Op::Get, Op::GetOr, Op::Lookup, Op::Length, Op::IsEmpty},
      [&](Op op) { return call.calls(op); });
}

std::optional<Int> longest_slice(const Graph& graph, NodeId length) {
  const Node& node = graph[length];
  const Value* limit = graph.value_of(node.calls(Op::UpTo) ? node.operands[0] : length);
  return limit != nullptr ? std::optional(limit->as<Int>()) : std::nullopt;
}

void walk(const Graph& graph, std::span<const NodeId> roots,
          const std::function<void(NodeId)>& visit) {
  std::unordered_set<NodeId> seen;
  const auto enter = [&](const auto& self, NodeId id) -> void {
    if (!seen.insert(id).second) return;
    for (const NodeId operand : graph[id].operands) self(self, operand);
    visit(id);
  };
  for (const NodeId root : roots) enter(enter, root);
}

NodeId Rewriter::operator()(NodeId id) {
  if (const auto found = done_.find(id); found != done_.end()) return found->second;
  const NodeId replacement = rule_(id, *this);
  done_.emplace(id, replacement);
  return replacement;
}

Node Rewriter::with_rewritten_operands(NodeId id) {
  Node node = graph_[id];
  for (NodeId& operand : node.operands) operand = (*this)(operand);
  return node;
}

NodeId inline_function(Graph& graph, NodeId function, std::span<const NodeId> arguments) {
  const Level level = graph[function].as<Function>()->level;
  return Rewriter(graph, [&](NodeId id, Rewriter& rewriter) {
    if (!graph.facts(id).uses(level)) return id;
    const auto* variable = graph[id].as<Variable>();
    return variable != nullptr ? arguments[variable->position] : rewriter.descend(id);
  })(graph[function].operands.back());
}

}  // namespace lolac::ir

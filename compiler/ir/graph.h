#pragma once

#include <functional>
#include <span>
#include <unordered_map>

#include "builtins/value_shapes.h"
#include "ir/node.h"

namespace lolac::ir {

// All nodes. Equal nodes are one node, and each is simplified as it is made.
class Graph {
 public:
  explicit Graph(TypeTable table) : types(std::move(table)), shapes(types) {}
  Graph(const Graph&) = delete;

  const Node& operator[](NodeId id) const { return nodes_[id]; }
  const Facts& facts(NodeId id) const { return facts_[id.index]; }
  size_t size() const { return nodes_.size(); }

  NodeId make(Node node);

  NodeId constant(TypeId type, Value value);
  NodeId boolean(bool value) { return constant(types.make(TypeKind::Bool), value); }
  NodeId integer(Int value) { return constant(types.make(TypeKind::Int), value); }
  NodeId text(std::string_view value) {
    return constant(types.make(TypeKind::String), String(value));
  }
  NodeId nothing(TypeId element) { return constant(types.maybe(element), Value::nothing()); }
  NodeId just(NodeId value) { return make({Construct{1}, types.maybe(type_of(value)), {value}}); }
  NodeId tuple(std::vector<NodeId> fields);
  NodeId call(Op op, TypeId type, std::vector<NodeId> operands, std::optional<Span> site = {});
  NodeId choose(NodeId condition, NodeId then, NodeId otherwise);
  NodeId both(NodeId a, NodeId b) { return choose(a, b, boolean(false)); }
  NodeId is(uint32_t constructor, NodeId subject);
  NodeId field(uint32_t constructor, uint32_t position, NodeId subject);
  NodeId sequence(std::vector<NodeId> effects, NodeId result);
  NodeId function(Level level, std::vector<NodeId> variables, NodeId body);
  NodeId attempt(NodeId node);
  NodeId resume(NodeId outcome);

  TypeId type_of(NodeId id) const { return nodes_[id].type; }
  TypeKind kind_of(NodeId id) const { return types[type_of(id)].kind; }

  // Null unless the node is a Constant.
  const Value* value_of(NodeId id) const;
  bool is_boolean(NodeId id, bool value) const;

  // The constructor of a tuple or data value, if it is plain to see.
  std::optional<uint32_t> constructor_of(NodeId id) const;

  // The operands that are evaluated whenever the node is.
  std::vector<NodeId> strict_operands(NodeId id) const;

  TypeTable types;
  ValueShapes shapes;

 private:
  std::optional<NodeId> simplify(const Node& node);
  std::optional<NodeId> simplify_call(const Node& node);
  std::optional<NodeId> simplify_if(const Node& node);
  std::optional<NodeId> simplify_construct(const Node& node);
  std::optional<NodeId> simplify_field(const Node& node);
  std::optional<NodeId> simplify_is(const Node& node);
  std::optional<NodeId> simplify_sequence(const Node& node);
  std::optional<NodeId> fold(const Node& call);
  Facts derive_facts(const Node& node);
  NodeId intern(Node node);

  Store<Node> nodes_;
  std::deque<Facts> facts_;
  Store<Value> values_;
  std::unordered_multimap<size_t, NodeId> nodes_by_hash_;
  std::unordered_multimap<size_t, NodeId> constants_by_hash_;
};

// Whether a call can fault of itself, whatever its operands do.
bool call_faults(const Graph& graph, const Node& call);

// Whether a call takes a few instructions: it works on scalars, or compares strings.
bool is_cheap_call(Graph& graph, const Node& call);

// Whether a call asks its last operand for one entry or for its size, and no more.
bool looks_into_map(const Node& call);

// The most elements that a slice of this length has, if that is known.
std::optional<Int> longest_slice(const Graph& graph, NodeId length);

// Calls `visit` once on each node that the roots reach, operands first.
void walk(const Graph& graph, std::span<const NodeId> roots,
          const std::function<void(NodeId)>& visit);

// Rebuilds expressions, each node once. The rule gives a node's replacement; to carry on beneath
// the node it calls `descend`.
class Rewriter {
 public:
  using Rule = std::function<NodeId(NodeId, Rewriter&)>;

  Rewriter(Graph& graph, Rule rule) : graph_(graph), rule_(std::move(rule)) {}

  NodeId operator()(NodeId id);
  NodeId descend(NodeId id) { return graph_.make(with_rewritten_operands(id)); }
  Node with_rewritten_operands(NodeId id);

 private:
  Graph& graph_;
  Rule rule_;
  std::unordered_map<NodeId, NodeId> done_;
};

// The body of a Function, for arguments that use no level deeper than the Function's own.
NodeId inline_function(Graph& graph, NodeId function, std::span<const NodeId> arguments);

}  // namespace lolac::ir

#pragma once

// What a node evaluates to. Folding and the interpreter share this, so they cannot disagree.

#include "ir/graph.h"
#include "lola/context.h"
#include "support/overloaded.h"

namespace lolac::ir {

// The forms that need no running machine.
template <class Form>
concept Pure = AnyOf<Form, Constant, Variable, Call, If, Construct, Field, Is, Sequence, Function,
                     Recursion, Recur>;

class Evaluation {
 public:
  Evaluation(Graph& graph, lola::Context& context) : graph_(graph), context_(context) {}
  virtual ~Evaluation() = default;

  // The value of a node or, with arguments, of a call of a Function.
  Value run(NodeId root, std::span<const Value> arguments = {});

 protected:
  // One call of a Function. It remembers the nodes that need it and no deeper one.
  struct Frame {
    Frame* outer = nullptr;
    Level level = 0;
    std::span<const Value> arguments;
    const Node* recursion = nullptr;
    lola::Site site = nullptr;
    std::unordered_map<NodeId, Value> known;

    Frame& at(Level wanted) { return level == wanted ? *this : outer->at(wanted); }
  };

  Value value(NodeId id, Frame& frame);
  ValueList values(std::span<const NodeId> nodes, Frame& frame);

  // A node of a form that only a running machine can evaluate.
  virtual Value observe(NodeId id, Frame& frame) = 0;
  virtual lola::Site site(NodeId id) = 0;
  virtual std::shared_ptr<void>* memo(NodeId /*id*/) { return nullptr; }
  virtual void note_call() {}
  virtual Value invoke(const Builtin& builtin, const Invocation& invocation) {
    return builtin.evaluate(invocation);
  }

  Graph& graph_;

 private:
  Value call(NodeId function, Frame callee);
  Value recur(const Frame& like, std::span<const NodeId> arguments, Frame& frame);

  Value compute(const Constant& form, NodeId id, Frame& frame);
  static Value compute(const Variable& form, NodeId id, Frame& frame);
  Value compute(const Call& form, NodeId id, Frame& frame);
  Value compute(const If& form, NodeId id, Frame& frame);
  Value compute(const Construct& form, NodeId id, Frame& frame);
  Value compute(const Field& form, NodeId id, Frame& frame);
  Value compute(const Is& form, NodeId id, Frame& frame);
  Value compute(const Sequence& form, NodeId id, Frame& frame);
  static Value compute(const Function& form, NodeId id, Frame& frame);
  Value compute(const Recursion& form, NodeId id, Frame& frame);
  Value compute(const Recur& form, NodeId id, Frame& frame);
  Value compute(
      const AnyOf<Read, Slice, Parameter, ForeignCall, RunSpec, Once, Tally> auto& /*form*/,
      NodeId id, Frame& frame) {
    return observe(id, frame);
  }

  lola::Context& context_;
};

}  // namespace lolac::ir

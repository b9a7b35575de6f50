#pragma once

#include "interpret/machine.h"

namespace lolac::interpret {

// The evaluation of one expression at one instant.
class Evaluation {
 public:
  Evaluation(Machine& machine, const Machine::Moment& now);

  // The value of a node or, with arguments, of a call of a Function.
  Value run(ir::NodeId root, std::span<const Value> arguments);

 private:
  // One call of a Function. It remembers the nodes that need it and no deeper one.
  struct Frame {
    Frame* outer = nullptr;
    ir::Level level = 0;
    std::span<const Value> arguments;
    const ir::Node* recursion = nullptr;
    lola::Site site = nullptr;
    std::unordered_map<ir::NodeId, Value> known;

    Frame& at(ir::Level wanted) { return level == wanted ? *this : outer->at(wanted); }
  };

  Value value(ir::NodeId id, Frame& frame);
  Value call(ir::NodeId function, Frame callee);
  Value recur(const Frame& like, std::span<const ir::NodeId> arguments, Frame& frame);
  ValueList values(std::span<const ir::NodeId> nodes, Frame& frame);

  Value compute(const ir::Constant& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Read& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Slice& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Parameter& form, ir::NodeId id, Frame& frame);
  static Value compute(const ir::Variable& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Call& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::If& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Construct& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Field& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Is& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Sequence& form, ir::NodeId id, Frame& frame);
  static Value compute(const ir::Function& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Recursion& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Recur& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Run& form, ir::NodeId id, Frame& frame);
  static Value compute(const ir::Tally& form, ir::NodeId id, Frame& frame);

  lola::Maybe<Value> run_on_lists(ir::MachineId inner, const Machine::Arguments& arguments,
                                  std::span<const ir::NodeId> lists, Frame& frame);

  Machine& machine_;
  const Machine::Moment& now_;
  World& world_;
  ir::Graph& graph_;
};

}  // namespace lolac::interpret

#pragma once

#include "interpret/machine.h"
#include "ir/evaluation.h"

namespace lolac::interpret {

// The evaluation of one expression at one instant.
class Evaluation final : public ir::Evaluation {
 public:
  Evaluation(Machine& machine, const Machine::Moment& now);

 private:
  Value observe(ir::NodeId id, Frame& frame) override;
  lola::Site site(ir::NodeId id) override { return world_.site(id); }

  Value compute(const ir::Read& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Slice& form, ir::NodeId id, Frame& frame);
  Value compute(const ir::Run& form, ir::NodeId id, Frame& frame);

  lola::Maybe<Value> run_on_lists(ir::MachineId inner, const Machine::Arguments& arguments,
                                  std::span<const ir::NodeId> lists, Frame& frame);

  Machine& machine_;
  const Machine::Moment& now_;
  World& world_;
};

}  // namespace lolac::interpret

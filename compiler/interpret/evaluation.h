#pragma once

#include "interpret/observer.h"
#include "ir/evaluation.h"

namespace lolac::interpret {

// The evaluation of expressions at one instant.
class Evaluation : public ir::Evaluation {
 public:
  Evaluation(Environment& environment, Instant now);

 protected:
  Value observe(ir::NodeId id, Frame& frame) override;
  lola::Site site(ir::NodeId id) override { return environment_.world().site(id); }
  std::shared_ptr<void>* memo(ir::NodeId id) override { return &environment_.memo(id); }

  // The value of an ir::RunSpec. `observe_with`, if set, makes an observer for its machine.
  using ObserveWith = std::function<std::unique_ptr<Observer>(const Environment::Setup&)>;
  Value run_innerspec(ir::NodeId id, Frame& frame, const ObserveWith& observe_with = nullptr);

  const Instant now_;

 private:
  Value read(const ir::Read& form, ir::NodeId id, Frame& frame);
  Value slice(const ir::Slice& form, ir::NodeId id, Frame& frame);
  Value once(const ir::Once& form, ir::NodeId id, Frame& frame);
  Value tally(ir::NodeId id, Frame& frame);
  std::function<bool(Event&)> events_of_lists(const ir::Machine& inner,
                                              std::span<const ir::NodeId> lists, Frame& frame);

  Environment& environment_;
};

}  // namespace lolac::interpret

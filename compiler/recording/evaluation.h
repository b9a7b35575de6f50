#pragma once

#include "ir/evaluation.h"
#include "recording/run.h"

namespace lolac::recording {

// The evaluation of expressions at one instant of a run.
class Evaluation : public ir::Evaluation {
 public:
  Evaluation(Run& run, Instant now);

 protected:
  Value observe(ir::NodeId id, Frame& frame) override;
  lola::Site site(ir::NodeId id) override { return run_.setup().world.site(id); }

  // The innerspec of an ir::Run, before its first event.
  std::unique_ptr<Run> start_innerspec(ir::NodeId id, Frame& frame);
  // Advances it until it returns or its trace ends.
  static void finish_innerspec(Run& inner);

  Run& run_;
  const Instant now_;

 private:
  Value read(const ir::Read& form, ir::NodeId id, Frame& frame);
  Value slice(const ir::Slice& form, ir::NodeId id, Frame& frame);
  Value tally(ir::NodeId id, Frame& frame);
  Value innerspec(ir::NodeId id, Frame& frame);
  Run::Source events_of_lists(const ir::Machine& inner, std::span<const ir::NodeId> lists,
                              Frame& frame);
};

}  // namespace lolac::recording

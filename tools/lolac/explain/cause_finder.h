#pragma once

#include <set>

#include "explain/causes.h"
#include "interpret/evaluation.h"

namespace lolac::explain {

// Evaluates an expression again, and follows only the operands that decided it. Each group of
// methods is defined in the file named above it.
class CauseFinder final : interpret::Evaluation {
 public:
  CauseFinder(const Fact& fact, Workspace& workspace);

  Derivation of(ir::NodeId root, const Focus& focus);
  // With a line for the node itself, if the user wrote it.
  Causes of_operand(ir::NodeId operand);
  Causes of_instances(const Focus& focus);

 private:
  // How a node is reached.
  struct Use {
    Frame* frame;
    Span scope;  // the source text around it
    Focus focus;
    bool is_compared = false;  // so its value is worth a line

    Use whole() const { return {frame, scope}; }
    Use at(Focus part) const { return {frame, scope, std::move(part)}; }
    Use compared() const { return {frame, scope, std::nullopt, true}; }
  };

  // cause_finder.cpp
  Value observe(ir::NodeId id, Frame& frame) override;
  std::optional<Value> outcome(ir::NodeId id, const Use& use);
  ir::NodeId branch_taken(ir::NodeId id, const Use& use);
  void add(ir::NodeId id, const Use& use, Causes& out);
  bool deserves_line(ir::NodeId id, Span phrase, const Use& use, const Causes& parts);
  void add_parts(ir::NodeId id, const Use& use, Causes& out);
  void add_strict(ir::NodeId id, const Use& use, Causes& out);
  void add_choice(ir::NodeId id, const Use& use, Causes& out);
  void add_read(ir::NodeId id, const Use& use, Causes& out);
  void add_slice(ir::NodeId id, const Use& use, Causes& out);
  void add_operands(ir::NodeId id, const Use& use, Causes& out);
  void add_captures(ir::NodeId function, const Use& use, Causes& out);

  // containers.cpp. Those that give false have left the call to `add_operands`.
  bool add_container_call(ir::NodeId id, const Use& use, Causes& out);
  bool add_failed_loop(const ir::Node& call, const Use& use, Causes& out);
  bool add_search(const ir::Node& call, const Value& result, const Use& use, Causes& out);
  bool add_survivors(ir::NodeId id, const Value& result, const Use& use, Causes& out);
  bool add_element(const ir::Node& call, const Use& use, Causes& out);
  bool add_entry(const ir::Node& call, const Use& use, Causes& out);
  void add_update(const ir::Node& call, const Use& use, Causes& out);
  void add_application(ir::NodeId function, const ValueList& arguments, const Use& use,
                       Causes& out);
  std::optional<Value> apply(ir::NodeId function, const Value& argument, const Use& use);

  // nested.cpp
  void add_instance(const Value& key, Causes& out);
  void add_failed_table(Causes& out);
  void add_innerspec(ir::NodeId id, const Use& use, Causes& out);

  Recording& recording_;
  Workspace& workspace_;
  const Wording& wording_;
  const ir::Program& program_;
  const ir::StreamId stream_;
  const Span declaration_;
  std::optional<ir::NodeId> formula_;  // it is on the stream's own line
  Frame outermost_;
  std::deque<std::pair<ValueList, Frame>> calls_;
  std::set<ir::NodeId> observed_;
  std::set<std::tuple<ir::NodeId, const Frame*, std::optional<uint64_t>>> added_;
};

}  // namespace lolac::explain

#include "elaborate/once.h"

#include <algorithm>

namespace lolac::elaborate {
namespace {

// A whole constant gets a Once, and so does each run within it, which another constant may share.
class OnceMaker {
 public:
  OnceMaker(ir::Program& program, ir::Phrases* phrases)
      : program_(program),
        graph_(*program.graph),
        phrases_(phrases),
        rewriter_(graph_, [this](ir::NodeId id, ir::Rewriter&) { return rewrite(id); }) {}

  // For a node that is not part of a larger constant.
  ir::NodeId whole(ir::NodeId id) { return is_worth_keeping(id) ? once(id) : rewriter_(id); }

 private:
  struct Contents {
    bool runs = false;
    bool varies = false;  // with the instant, or from one machine to another
  };

  Contents contents(ir::NodeId id) {
    if (const auto known = contents_.find(id); known != contents_.end()) return known->second;
    const ir::FormTraits traits = traits_of(graph_[id]);
    Contents all{.runs = traits.machine.has_value(),
                 .varies = traits.stream || graph_.facts(id).reads_parameter ||
                           (traits.machine &&
                            !program_.machines[*traits.machine].inherited_parameters.empty())};
    for (const ir::NodeId operand : graph_[id].operands) {
      const Contents part = contents(operand);
      all.runs |= part.runs;
      all.varies |= part.varies;
    }
    return contents_[id] = all;
  }

  // A Function and a Trace are not data, and a Field or an Is costs nothing to repeat.
  bool is_worth_keeping(ir::NodeId id) {
    const ir::Node& node = graph_[id];
    const auto [runs, varies] = contents(id);
    return runs && !varies && graph_.facts(id).is_closed() &&
           graph_.kind_of(id) != TypeKind::Trace && node.as<ir::Function>() == nullptr &&
           node.as<ir::Field>() == nullptr && node.as<ir::Is>() == nullptr;
  }

  // Whether it is a run, or a loop of them.
  bool starts_runs(ir::NodeId id) {
    return graph_[id].as<ir::RunSpec>() != nullptr ||
           std::ranges::any_of(graph_[id].operands, [&](ir::NodeId operand) {
             return graph_[operand].as<ir::Function>() != nullptr && contents(operand).runs;
           });
  }

  ir::NodeId rewrite(ir::NodeId id) {
    if (!contents(id).runs) return id;
    ir::Node node = graph_[id];
    const bool is_kept = is_worth_keeping(id);
    for (ir::NodeId& operand : node.operands)
      operand = is_kept && !starts_runs(operand) ? rewriter_(operand) : whole(operand);
    return in_place_of(id, std::move(node));
  }

  ir::NodeId once(ir::NodeId id) {
    const uint32_t slot = slots_.try_emplace(id, slots_.size()).first->second;
    return in_place_of(
        id, {ir::Once{slot}, graph_.type_of(id), {graph_.function(0, {}, rewriter_(id))}});
  }

  ir::NodeId in_place_of(ir::NodeId original, ir::Node node) {
    const ir::NodeId made = graph_.make(std::move(node));
    if (phrases_ != nullptr && phrases_->contains(original))
      (*phrases_)[made].merge(std::set(phrases_->at(original)));
    return made;
  }

  const ir::Program& program_;
  ir::Graph& graph_;
  ir::Phrases* phrases_;
  ir::Rewriter rewriter_;
  std::unordered_map<ir::NodeId, Contents> contents_;
  std::unordered_map<ir::NodeId, uint32_t> slots_;
};

}  // namespace

void compute_constants_once(ir::Program& program, ir::Phrases* phrases) {
  OnceMaker maker(program, phrases);
  const auto rewrite = [&](ir::NodeId root) { return maker.whole(root); };
  for (ir::Stream& stream : program.streams) {
    stream.rewrite_roots(rewrite);
    if (!stream.window) continue;
    stream.window->distances = rewrite(stream.window->distances);
    for (ir::NodeId& operand : stream.window->operands) operand = rewrite(operand);
  }
}

}  // namespace lolac::elaborate

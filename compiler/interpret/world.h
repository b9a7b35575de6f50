#pragma once

#include "analysis/state.h"

namespace lolac::interpret {

// What all the machines of one interpreted program share. An event is a Record with a field per
// input, and after those a mark per input for whether it was absent.
class World {
 public:
  World(const ir::Program& program, const analysis::Schedule& schedule, const Sources& sources);

  lola::Schema schema(ir::MachineId machine) const { return schemas_[machine.index]; }
  const lola::Input& input(ir::InputId id) const { return inputs_[id.index]; }
  lola::Site site(ir::NodeId node);
  const std::vector<analysis::SavedStream>& saved_streams(ir::MachineId machine);

  const ir::Program& program;
  const analysis::Schedule& schedule;
  ir::Graph& graph;

 private:
  const Sources& sources_;
  std::vector<lola::Input> inputs_;
  std::vector<std::vector<lola::Input>> schemas_;
  std::unordered_map<ir::MachineId, std::vector<analysis::SavedStream>> saved_streams_;
  std::unordered_map<ir::NodeId, std::string> sites_;
};

}  // namespace lolac::interpret

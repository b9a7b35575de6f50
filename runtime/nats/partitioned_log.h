#pragma once

#include "lola/program.h"
#include "nats/stream.h"

namespace lola::nats {

// The streams that hold one trace, and the rule that routes a key. docs/cluster.md states both for
// other producers, so neither may change.
class PartitionedLog {
 public:
  // Throws BadTrace if there is no such log.
  static PartitionedLog open(Connection& connection, const std::string& name);
  // An existing log must have as many partitions, if a number is given.
  static PartitionedLog open_or_create(Connection& connection, const std::string& name,
                                       std::optional<int> partitions, std::optional<int> replicas);

  const std::string& name() const { return name_; }
  int partitions() const { return partitions_; }
  Stream stream(int partition) const;
  Stream stream_of(std::string_view subject) const;

  // For a key in JSON.
  std::string subject_of(std::string_view key) const;
  // A message here marks the end of a trace.
  std::string end_subject(int partition) const;

  // A monitor's streams have as many replicas as the log. `kind` is rows, alerts or state.
  Stream output_stream(const std::string& monitor) const;
  Stream state_stream(const std::string& monitor) const;
  // Throws BadState if the name was first used with another program, or another style of rows.
  void create_streams_for(const std::string& monitor, const Program& program,
                          std::string_view style) const;
  std::string subject(std::string_view kind, const std::string& monitor, int partition) const;

 private:
  PartitionedLog(Connection& connection, std::string name)
      : connection_(connection), name_(std::move(name)) {}

  bool look_up();

  Connection& connection_;
  std::string name_;
  int partitions_ = 0;
  int replicas_ = 0;
};

// Throws BadTrace for a type whose JSON text does not identify its values.
void require_routable_key(const Program& program);

}  // namespace lola::nats

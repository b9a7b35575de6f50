#pragma once

// What a monitor built with --nats can do. Each command gives the exit status, or throws.

#include <set>

#include "flags/options.h"
#include "nats/worker.h"

namespace lola::nats {

struct Request {
  ServerOptions server;
  std::string log;
  Options trace;
  WorkerOptions worker;
  std::optional<int> partition_count;
  std::optional<int> replicas;
  std::set<int> partitions;  // empty for all
  bool marks_end = false;
  bool wants_alerts = false;
  bool prints_stats = false;
};

int publish_command(const Program& program, const Request& request);
int work_command(const Program& program, const Request& request);
int collect_command(const Request& request);

}  // namespace lola::nats

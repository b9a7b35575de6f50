#include "nats/commands.h"

#include <fmt/format.h>

#include <thread>

#include "core/deep_stack.h"
#include "host/failure.h"
#include "host/printer.h"
#include "lola/fault.h"
#include "lola/render.h"
#include "nats/publisher.h"
#include "system/interrupt.h"

namespace lola::nats {
namespace {

using Clock = std::chrono::steady_clock;

std::set<int> chosen_partitions(const Request& request, const PartitionedLog& log) {
  std::set<int> chosen = request.partitions;
  for (int i = 0; request.partitions.empty() && i < log.partitions(); ++i) chosen.insert(i);
  if (*chosen.rbegin() < log.partitions()) return chosen;
  throw BadTrace(
      fmt::format("the log {} has only the partitions 0 to {}", log.name(), log.partitions() - 1));
}

void print_stats(Int events, Clock::time_point start) {
  const std::chrono::duration<double> elapsed = Clock::now() - start;
  print_message(fmt::format("events: {}, seconds: {:.3f}, events/s: {:.0f}", events,
                            elapsed.count(), static_cast<double>(events) / elapsed.count()));
}

struct Outcome {
  ExitStatus status = kNoAlerts;
  Int events = 0;
};

// A partition that fails stops the others, so that whatever supervises the process sees it.
Outcome work_on(const Program& program, const PartitionedLog& log, int partition,
                const WorkerOptions& options) {
  Outcome outcome;
  try {
    with_deep_stack([&] {
      Worker worker(program, log, partition, options);
      worker.run();
      outcome = {options.drains && worker.alerts() > 0 ? kAlerts : kNoAlerts, worker.events()};
      return 0;
    });
  } catch (const Interrupted&) {
    print_warning(fmt::format("partition {} stops without a checkpoint", partition));
  } catch (const std::exception&) {
    const Failure failure = Failure::current();
    print_message(printable(failure.message));
    Connection::stop_all();
    outcome.status = failure.status;
  }
  return outcome;
}

}  // namespace

int publish_command(const Program& program, const Request& request) {
  require_routable_key(program);
  Connection connection(request.server);
  const auto log = PartitionedLog::open_or_create(connection, request.log, request.partition_count,
                                                  request.replicas);
  const Clock::time_point start = Clock::now();
  const Int events = publish(program, log, request.trace, request.marks_end);
  if (request.prints_stats) print_stats(events, start);
  return kNoAlerts;
}

int work_command(const Program& program, const Request& request) {
  require_routable_key(program);
  Connection connection(request.server);
  const auto log = PartitionedLog::open(connection, request.log);
  const std::set<int> partitions = chosen_partitions(request, log);
  log.create_streams_for(request.worker.monitor, program, style_of(request.worker.output));

  std::deque<Connection> more_connections;
  std::vector<PartitionedLog> logs{log};
  const size_t per_connection = Cursor::most_on(connection);
  while (logs.size() * per_connection < partitions.size()) {
    logs.push_back(PartitionedLog::open(more_connections.emplace_back(request.server), log.name()));
  }

  const Clock::time_point start = Clock::now();
  std::deque<Outcome> outcomes;
  {
    std::vector<std::jthread> threads;
    threads.reserve(partitions.size());
    for (const int partition : partitions) {
      threads.emplace_back([&, partition, &its_log = logs[threads.size() % logs.size()],
                            &outcome = outcomes.emplace_back()] {
        outcome = work_on(program, its_log, partition, request.worker);
      });
    }
  }
  Outcome all;
  for (const auto& [status, events] : outcomes)
    all = {std::max(all.status, status), all.events + events};
  if (request.prints_stats) print_stats(all.events, start);
  return all.status;
}

int collect_command(const Request& request) {
  Connection connection(request.server);
  const auto log = PartitionedLog::open(connection, request.log);
  const std::string& monitor = request.worker.monitor;
  Stream stream = log.output_stream(monitor);
  if (!stream.info())
    throw BadTrace(fmt::format("no worker named {} has run on {}", monitor, log.name()));

  Destination out("the rows", "", STDOUT_FILENO);
  for (const int partition : chosen_partitions(request, log)) {
    const std::string subject =
        log.subject(request.wants_alerts ? "alerts" : "rows", monitor, partition);
    const Message last = stream.last_message(subject);
    for (uint64_t read = 0; last && read < natsMsg_GetSequence(last.get());) {
      throw_if_interrupted();
      const std::optional<StoredMessage> message = stream.next_message(subject, read + 1);
      if (!message) break;
      out.write(message->data);
      read = message->sequence;
    }
  }
  return kNoAlerts;
}

}  // namespace lola::nats

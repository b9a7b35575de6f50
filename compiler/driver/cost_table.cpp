#include "driver/cost_table.h"

#include <array>
#include <ostream>

#include "analysis/work.h"
#include "core/utf8.h"
#include "support/overloaded.h"
#include "support/spelling.h"

namespace lolac::driver {
namespace {

using Row = std::array<std::string, 5>;

std::string describe(analysis::Latency latency) {
  return latency.bound() ? std::to_string(*latency.bound()) : "unbounded";
}

// What is kept of a stream between one event and the next.
std::string memory_of(const ir::Program& program, ir::StreamId id, const analysis::StreamPlan& plan,
                      analysis::Latency machine_latency) {
  const ir::Stream& stream = program.streams[id];
  std::string own = std::visit(
      Overloaded{
          [](const ir::Log&) { return std::string("events, on disk"); },
          [&](const ir::Over& over) {
            return fmt::format(
                "{}{}",
                program.graph->types.is_maybe(stream.type) ? "1 instance" : "1 instance per key",
                over.recalls ? "; events, on disk" : "");
          },
          [](const AnyOf<ir::InputId, ir::Equation> auto&) { return std::string(); },
      },
      stream.definition);
  if (!own.empty()) return own;
  if (plan.depth_on_demand && !machine_latency.bound()) return "1 value per undecided instant";
  Int values = plan.depth_in_step.value_or(0);
  if (plan.depth_on_demand) values += *plan.depth_on_demand + *machine_latency.bound() + 1;
  if (values == 0) return "none";
  return counted(values, "value") + (analysis::accumulates(program, id) ? ", may grow" : "");
}

std::string heading_of(const ir::Program& program, const ir::Machine& machine) {
  using Kind = ir::Machine::Kind;
  if (machine.kind == Kind::Main) return program.partition ? "each key's monitor" : "monitor";
  if (machine.kind == Kind::Clause) return "\nthe partition's " + machine.name;
  return (machine.kind == Kind::Instance ? "\neach instance of " : "\ninnerspec ") + machine.name;
}

void print_table(const std::vector<Row>& rows, std::ostream& out) {
  std::array<size_t, std::tuple_size_v<Row>> widths{};
  for (const Row& row : rows) {
    for (size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], lola::utf8::length(row[i]));
  }
  for (const Row& row : rows) {
    for (size_t i = 0; i + 1 < row.size(); ++i) {
      out << "  " << row[i] << std::string(widths[i] - lola::utf8::length(row[i]), ' ');
    }
    out << "  " << row.back() << '\n';
  }
}

}  // namespace

void print_cost_table(const ScheduledProgram& scheduled, const Sources& sources,
                      std::ostream& out) {
  const auto& [program, schedule] = scheduled;
  std::vector<std::string> notes;
  for (uint32_t index = program.main.index + 1; index-- > 0;) {
    const ir::Machine& machine = program.machines[{index}];
    const analysis::MachinePlan& plan = schedule.machines.at({index});
    std::vector<Row> rows{{"stream", "type", "latency", "memory", "per event"}};
    const auto usual = analysis::usual_streams(program, machine);
    for (const ir::StreamId id : machine.streams) {
      const bool is_read_input = program.streams[id].as<ir::InputId>() != nullptr &&
                                 std::ranges::count(plan.order, id) > 0;
      if (!usual.contains(id) && !is_read_input) continue;
      const ir::Stream& stream = program.streams[id];
      const analysis::Work work = analysis::work_per_event(program, id);
      for (const auto& [span, what] : work.visits) {
        notes.push_back(
            fmt::format("{}: note: {} {}\n", sources.place(span), stream.title(), what));
      }
      rows.push_back({stream.title(), program.graph->types.show(stream.type),
                      describe(schedule.streams.at(id).latency),
                      memory_of(program, id, schedule.streams.at(id), plan.latency),
                      !work.visits.empty()  ? "O(n)"
                      : work.follows_change ? "O(change)"
                                            : "O(1)"});
    }
    out << fmt::format("{}: latency {}\n", heading_of(program, machine), describe(plan.latency));
    print_table(rows, out);
  }
  if (!notes.empty()) out << '\n';
  for (const std::string& note : notes) out << note;
}

}  // namespace lolac::driver

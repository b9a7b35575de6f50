#include "nats/partitioned_log.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "core/digest.h"
#include "lola/fault.h"

namespace lola::nats {
namespace {

constexpr int kDefaultPartitions = 8;
constexpr std::string_view kDescription = "lola events, partitions: ";

uint32_t fnv1a(std::string_view bytes) {
  uint32_t hash = 2166136261;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 16777619;
  return hash;
}

bool has_double(const Shape* shape, std::set<const Shape*>& seen) {
  if (shape == nullptr || !seen.insert(shape).second) return false;
  bool is_found = shape->kind == Shape::Kind::Double;
  for (const Variant& variant : shape->variants) {
    for (const Field& field : variant.fields) is_found |= has_double(field.slot.shape, seen);
  }
  return is_found || has_double(shape->key, seen) || has_double(shape->value, seen);
}

}  // namespace

PartitionedLog PartitionedLog::open(Connection& connection, const std::string& name) {
  PartitionedLog log(connection, name);
  if (log.look_up()) return log;
  throw BadTrace(fmt::format("there is no log named {}; `publish` creates it", name));
}

PartitionedLog PartitionedLog::open_or_create(Connection& connection, const std::string& name,
                                              std::optional<int> partitions,
                                              std::optional<int> replicas) {
  PartitionedLog log(connection, name);
  if (!log.look_up()) {
    const int count = partitions.value_or(kDefaultPartitions);
    // The first comes last, since it is the one that says that the log exists.
    for (int partition = count - 1; partition >= 0; --partition) {
      log.stream(partition).create({{fmt::format("lola.{}.events.{}.*", name, partition)},
                                    fmt::format("{}{}", kDescription, count),
                                    replicas});
    }
  }
  PartitionedLog opened = open(connection, name);
  if (partitions.value_or(opened.partitions()) == opened.partitions()) return opened;
  throw BadTrace(fmt::format("the log {} has {} partitions, and their number cannot change", name,
                             opened.partitions()));
}

bool PartitionedLog::look_up() {
  const StreamInfo info = stream(0).info();
  if (!info) return false;
  std::string_view text = info->Config->Description != nullptr ? info->Config->Description : "";
  text.remove_prefix(text.starts_with(kDescription) ? kDescription.size() : text.size());
  std::from_chars(text.begin(), text.end(), partitions_);
  if (partitions_ < 1) {
    throw BadTrace(fmt::format("the description of the stream {} must read \"{}N\"",
                               stream(0).name(), kDescription));
  }
  replicas_ = static_cast<int>(info->Config->Replicas);
  return true;
}

Stream PartitionedLog::stream(int partition) const {
  return {connection_, fmt::format("LOLA_{}_{}", name_, partition)};
}

Stream PartitionedLog::stream_of(std::string_view subject) const {
  subject = subject.substr(0, subject.rfind('.'));
  return stream(std::stoi(std::string(subject.substr(subject.rfind('.') + 1))));
}

// The low bits of FNV-1a follow the low bits of the text, so they choose nothing.
std::string PartitionedLog::subject_of(std::string_view key) const {
  const uint32_t hash = fnv1a(key);
  return fmt::format("lola.{}.events.{}.{:03x}", name_, (hash >> 8) % partitions_, hash >> 20);
}

std::string PartitionedLog::end_subject(int partition) const {
  return fmt::format("lola.{}.events.{}.end", name_, partition);
}

Stream PartitionedLog::output_stream(const std::string& monitor) const {
  return {connection_, fmt::format("LOLA_{}_{}_output", name_, monitor)};
}

Stream PartitionedLog::state_stream(const std::string& monitor) const {
  return {connection_, fmt::format("LOLA_{}_{}_state", name_, monitor)};
}

void PartitionedLog::create_streams_for(const std::string& monitor, const Program& program,
                                        std::string_view style) const {
  const auto all = [&](std::string_view kind) {
    return fmt::format("lola.{}.{}.{}.>", name_, kind, monitor);
  };
  const auto description = [&](const StateFormat& state) {
    const std::string identity = fmt::format("{} {}", state.fingerprint, style);
    return fmt::format("lola rows and alerts of {:016x}", Digest::of(identity));
  };
  output_stream(monitor).create(
      {{all("rows"), all("alerts")}, description(program.state), replicas_});
  const StreamInfo info = output_stream(monitor).info();
  const std::string_view found =
      info && info->Config->Description != nullptr ? info->Config->Description : "";
  if (info && found != description(program.state) && found != description(program.format_1_state)) {
    throw BadState(
        fmt::format("the name {} belongs to a different specification, or to other flags for the "
                    "rows; another --name starts afresh",
                    monitor));
  }
  state_stream(monitor).create(
      {{all("state")}, "lola checkpoints", replicas_, /*keeps_only_latest=*/true});
}

std::string PartitionedLog::subject(std::string_view kind, const std::string& monitor,
                                    int partition) const {
  return fmt::format("lola.{}.{}.{}.{}", name_, kind, monitor, partition);
}

void require_routable_key(const Program& program) {
  if (std::set<const Shape*> seen; has_double(&program.partition->key->shape(), seen)) {
    throw BadTrace("a key that holds a Double has no one spelling to be routed by; round it");
  }
}

}  // namespace lola::nats

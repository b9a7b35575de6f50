#include "explain/chains.h"

#include "lola/map_ops.h"

namespace lolac::explain {
namespace {

bool is_same_part(const Fact& a, const Fact& b) {
  return a.recording == b.recording && a.stream == b.stream &&
         a.focus.has_value() == b.focus.has_value() &&
         (!a.focus || a.focus->compare(*b.focus) == 0);
}

// The value as far as the focus goes; nothing if it is a fault.
std::optional<Value> focused_value(const Fact& fact) {
  std::optional<Value> value = fact.value();
  if (!value || !fact.focus) return value;
  const lola::Maybe<Value> entry = lola::lookup(*fact.focus, value->as<ValueMap>());
  return entry ? Value::just(entry.value) : Value::nothing();
}

bool has_same_value(const Fact& fact, Instant other) {
  const std::optional<Value> own = focused_value(fact);
  const std::optional<Value> theirs =
      focused_value({fact.recording, fact.stream, other, fact.focus});
  return own && theirs && recording::is_same(*own, *theirs);
}

// Goes back to the instant at which the stream took on this value.
void rewind(Fact& fact) {
  for (;; --fact.instant) {
    fact.instant = fact.recording->since(fact.stream, fact.instant);
    if (fact.instant == 1 || !has_same_value(fact, fact.instant - 1)) return;
  }
}

}  // namespace

bool is_same_fact(const Fact& a, const Fact& b) {
  return a.instant == b.instant && is_same_part(a, b);
}

Chains::Chains(const ir::Program& program, Workspace& workspace)
    : program_(program), workspace_(workspace) {
  for (const ir::StreamId reader : program.streams.ids()) {
    ir::walk(*program.graph, program.streams[reader].roots(), [&](ir::NodeId id) {
      if (const auto read = traits_of((*program.graph)[id]).stream)
        readers_[*read].push_back(reader);
    });
  }
}

Change Chains::change_behind(Fact& fact, std::span<const Fact> open) {
  for (;;) {
    Change change{fact, derive(fact, workspace_)};
    change.link = link_of(fact, change.derivation.causes, open);
    if (!change.link || !has_same_value(fact, change.link->instant)) return change;
    if (change.link->instant > fact.instant) {
      fact.instant = change.link->instant;
    } else {
      rewind(fact);
    }
    if (fact.instant == change.fact.instant) return change;
  }
}

// The nearest other instant of its own stream that decided a fact.
std::optional<Fact> Chains::link_of(const Fact& fact, const Causes& causes,
                                    std::span<const Fact> open) {
  if (!program_.streams[fact.stream].is_eager) return std::nullopt;
  std::set<ir::StreamId> unvisited = dependants_of(fact.stream);
  if (unvisited.erase(fact.stream) == 0) return std::nullopt;
  for (const Fact& other : open) {
    if (other.recording == fact.recording) unvisited.erase(other.stream);
  }
  std::optional<Fact> nearest;
  const auto distance = [&](const Fact& other) { return std::abs(other.instant - fact.instant); };
  const auto search = [&](const auto& self, const Causes& among) -> void {
    for (const Cause& cause : among) {
      self(self, cause.causes);
      if (!cause.fact || cause.fact->recording != fact.recording) continue;
      if (is_same_part(*cause.fact, fact)) {
        if (!nearest || distance(*cause.fact) < distance(*nearest)) nearest = cause.fact;
      } else if (unvisited.erase(cause.fact->stream) > 0) {
        self(self, derive(*cause.fact, workspace_).causes);
      }
    }
  };
  search(search, causes);
  return nearest;
}

// The streams that read it, directly or not.
const std::set<ir::StreamId>& Chains::dependants_of(ir::StreamId stream) {
  const auto [entry, is_new] = dependants_.try_emplace(stream);
  std::set<ir::StreamId>& found = entry->second;
  if (!is_new) return found;
  for (std::vector<ir::StreamId> pending{stream}; !pending.empty();) {
    const ir::StreamId read = pending.back();
    pending.pop_back();
    for (const ir::StreamId reader : readers_[read]) {
      if (found.insert(reader).second) pending.push_back(reader);
    }
  }
  return found;
}

}  // namespace lolac::explain

#include "analysis/order.h"

#include <algorithm>
#include <unordered_set>

namespace lolac::analysis {
namespace {

using namespace ir;

class Orderer {
 public:
  Orderer(const Program& program, const Machine& machine, const Dependencies& dependencies)
      : program_(program), dependencies_(dependencies) {
    for (const StreamId stream : machine.streams) {
      if (program.streams[stream].is_eager) note_past_reads(stream);
    }
    for (const StreamId stream : machine.streams) {
      if (program.streams[stream].is_eager) append(stream);
    }
  }

  std::vector<StreamId> take() && { return std::move(order_); }

 private:
  void note_past_reads(StreamId reader) {
    for (const Access& access : dependencies_.of(reader)) {
      if (access.offset == -1 && is_container(access.to))
        past_readers_[access.to].push_back(reader);
    }
  }

  bool is_container(StreamId stream) const {
    return std::ranges::any_of(
        std::array{TypeKind::List, TypeKind::Set, TypeKind::Map}, [&](TypeKind kind) {
          return program_.graph->types.contains(program_.streams[stream].type, kind);
        });
  }

  void append(StreamId stream) {
    if (!is_placed_.try_emplace(stream, false).second) return;
    for (const Access& access : dependencies_.of(stream)) {
      if (access.offset == 0) append(access.to);
    }
    for (const StreamId reader : past_readers_[stream]) {
      if (std::unordered_set<StreamId> seen; !must_wait(reader, seen)) append(reader);
    }
    is_placed_[stream] = true;
    order_.push_back(stream);
  }

  // Whether it needs a stream that has been entered but not yet placed.
  bool must_wait(StreamId stream, std::unordered_set<StreamId>& seen) const {
    if (const auto entered = is_placed_.find(stream); entered != is_placed_.end()) {
      return !entered->second;
    }
    return seen.insert(stream).second &&
           std::ranges::any_of(dependencies_.of(stream), [&](const Access& access) {
             return access.offset == 0 && must_wait(access.to, seen);
           });
  }

  const Program& program_;
  const Dependencies& dependencies_;
  std::unordered_map<StreamId, std::vector<StreamId>> past_readers_;
  std::unordered_map<StreamId, bool> is_placed_;
  std::vector<StreamId> order_;
};

}  // namespace

std::vector<StreamId> evaluation_order(const Program& program, const Machine& machine,
                                       const Dependencies& dependencies) {
  return Orderer(program, machine, dependencies).take();
}

}  // namespace lolac::analysis

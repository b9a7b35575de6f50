#include "explain/opaque.h"

#include "explain/windows.h"

namespace lolac::explain {
namespace {

constexpr size_t kMostLookedInto = 5000;

class Search {
 public:
  Search(const Fact& root, Chains& chains, const Workspace& workspace)
      : root_(root),
        program_(root.recording->world().program),
        chains_(chains),
        workspace_(workspace) {}

  Causes run(const Derivation& derivation) && {
    sort(derivation.causes, root_.instant);
    try {
      oldest_ = start_of_window(root_).value_or(oldest_);
      for (size_t count = 0; count < kMostLookedInto && !hidden_.empty(); ++count) {
        look_into(hidden_.extract(hidden_.begin()).mapped());
      }
    } catch (const recording::Forgotten&) {
      is_cut_short_ = true;
    }
    is_cut_short_ |= !hidden_.empty();
    return nearest();
  }

 private:
  Int distance(Instant instant) const { return std::abs(instant - root_.instant); }

  void look_into(Fact fact) {
    if (fact.instant < oldest_) return;
    Derivation derivation = chains_.change_behind(fact, {}).derivation;
    if (fact.instant < oldest_) return;  // it has been moved to where its value came about
    if (derivation.formula.empty()) return sort(derivation.causes, fact.instant);
    Cause line{.step = {derivation.formula}, .causes = std::move(derivation.causes)};
    workspace_.wording.state(line.step, program_.streams[fact.stream].type, fact.value(),
                             fact.focus);
    sort({line}, fact.instant);
  }

  void sort(const Causes& causes, Instant now) {
    for (Cause cause : causes) {
      const bool is_own = cause.fact && cause.fact->recording == root_.recording;
      const Instant instant = is_own ? cause.fact->instant : now;
      const uint64_t part = is_own && cause.fact->focus ? cause.fact->focus->hash() : 0;
      const bool is_computed =
          is_own && program_.streams[cause.fact->stream].as<ir::InputId>() == nullptr;
      if (is_computed && (cause.step.subject.empty() || cause.fact->stream == root_.stream)) {
        if (seen_.emplace(cause.fact->stream, instant, part).second) {
          hidden_.emplace(distance(instant), *cause.fact);
        }
        continue;
      }
      // Another of the library's streams, such as a window, speaks for its own other instants.
      const bool is_timeless = is_own && workspace_.wording.is_standard(cause.fact->stream);
      if (!listed_.emplace(cause.step.subject + cause.step.value, is_timeless ? 0 : instant, part)
               .second)
        continue;
      if (!cause.fact) cause.moment = Moment{root_.recording, now};
      visible_[distance(instant)].push_back(std::move(cause));
    }
  }

  // Whether the result may simply have been picked from there, as a maximum is.
  bool has_result(const Cause& cause) const {
    const TypeId type = program_.streams[root_.stream].type;
    if (!cause.fact || program_.streams[cause.fact->stream].type != type) return false;
    const std::optional<Value> value = cause.fact->value(), result = root_.value();
    return value && result && !value->is<bool>() && recording::is_same(*value, *result);
  }

  Causes nearest() {
    Causes shown;
    size_t instants = 0;
    bool is_result_shown = false;
    for (auto& [distance, causes] : visible_) {
      const bool has_room = instants++ < workspace_.limits.width;
      for (Cause& cause : causes) {
        const bool is_result = !is_result_shown && has_result(cause);
        is_result_shown |= is_result;
        is_cut_short_ |= !has_room && !is_result;
        if (has_room || is_result) shown.push_back(std::move(cause));
      }
    }
    if (is_cut_short_) shown.push_back({{.remark = "… and other instants (--width)"}});
    return shown;
  }

  Fact root_;
  const ir::Program& program_;
  Chains& chains_;
  const Workspace& workspace_;
  std::multimap<Int, Fact> hidden_;  // by distance, as is the next
  std::map<Int, Causes> visible_;
  std::set<std::tuple<ir::StreamId, Instant, uint64_t>> seen_;
  std::set<std::tuple<std::string, Instant, uint64_t>> listed_;
  Instant oldest_ = 1;  // that can have had a part in the result
  bool is_cut_short_ = false;
};

}  // namespace

Causes visible_causes(const Change& change, Chains& chains, const Workspace& workspace) {
  return Search(change.fact, chains, workspace).run(change.derivation);
}

}  // namespace lolac::explain

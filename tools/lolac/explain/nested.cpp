// Instances and innerspecs.

#include <fmt/format.h>

#include "explain/cause_finder.h"
#include "lola/map_ops.h"
#include "recording/instances.h"

namespace lolac::explain {
namespace {

using ir::NodeId;

// The cause that a nested monitor's fault has, if it has had one.
std::optional<Cause> failure_of(Recording& recording, const Wording& wording) {
  if (!recording.failure()) return std::nullopt;
  const auto [stream, instant] = *recording.failure();
  return Cause{{.subject = wording.title(stream)}, Fact{&recording, stream, instant}};
}

}  // namespace

// Without a focus, the keys that matter are those that changed last.
Causes CauseFinder::of_instances(const Focus& focus) {
  Causes out;
  const ir::Over& over = *program_.streams[stream_].as<ir::Over>();
  const std::optional<Value> result = Fact{&recording_, stream_, now_}.value();
  if (!result) {
    add_failed_table(out);
  } else if (focus) {
    add_instance(*focus, out);
  } else if (!result->is<ValueMap>()) {
    const Use use{&outermost_, declaration_};
    add(over.parameters, use, out);
    for (const Value& key : parts_of(*outcome(over.parameters, use))) add_instance(key, out);
  } else {
    const Instant since = recording_.since(stream_, now_);
    const Value before = since > 1 ? recording_.value(stream_, since - 1) : Value::empty_map();
    const ValueList keys = recording::differing_keys(before.as<ValueMap>(), result->as<ValueMap>());
    const size_t shown = std::min(keys.size(), workspace_.limits.width);
    for (size_t i = 0; i < shown; ++i) add_instance(keys[i], out);
    if (shown < keys.size()) out.push_back({omission(keys.size() - shown, "more changed key")});
  }
  return out;
}

void CauseFinder::add_instance(const Value& key, Causes& out) {
  const ir::Over& over = *program_.streams[stream_].as<ir::Over>();
  const ir::Machine& machine = program_.machines[over.machine];
  const std::string shown = wording_.show(program_.formals[machine.own_parameters[0]].type, key);
  const recording::Instance* instance = recording_.table(stream_).find(key, now_);
  if (instance == nullptr) {
    out.push_back({{.verb = "there is no instance for", .value = shown}});
    return add(over.parameters, {&outermost_, declaration_, key}, out.back().causes);
  }
  const Instant own = instance->own_instant(now_);
  if (own == 0)
    return out.push_back({{.verb = "no event has reached the instance for", .value = shown}});
  Recording* recording = instance->recording.get();
  const bool is_named = wording_.is_declared(machine.outputs[0]);
  out.push_back({.step = {.subject = fmt::format(
                              "{} {}", is_named ? machine.name : "the instance for", shown)},
                 .fact = Fact{recording, machine.outputs[0], own},
                 .causes = {{.events = Moment{recording, own}}}});
}

void CauseFinder::add_failed_table(Causes& out) {
  const ir::Over& over = *program_.streams[stream_].as<ir::Over>();
  const recording::Instance* instance = recording_.table(stream_).failed();
  const std::optional<Cause> failure =
      instance != nullptr ? failure_of(*instance->recording, wording_) : std::nullopt;
  if (!failure) {
    for (const std::optional<NodeId>& keys : {std::optional(over.parameters), over.keys}) {
      if (keys) add(*keys, {&outermost_, declaration_}, out);
    }
    return;
  }
  const ir::FormalId formal = program_.machines[over.machine].own_parameters[0];
  out.push_back(
      {.step = {.verb = "in the instance for",
                .value = wording_.show(program_.formals[formal].type, instance->key)},
       .causes = {*failure, {.events = Moment{failure->fact->recording, failure->fact->instant}}}});
}

void CauseFinder::add_innerspec(NodeId id, const Use& use, Causes& out) {
  const std::vector<NodeId>& operands = graph_[id].operands;
  const ir::Machine& machine = program_.machines[graph_[id].as<ir::RunSpec>()->machine];
  for (const NodeId operand : graph_.strict_operands(id)) {
    if (!outcome(operand, use)) return add(operand, use.whole(), out);
  }
  Rerun rerun;
  try {
    run_innerspec(id, *use.frame, [&](const Recording::Setup& setup) {
      rerun.recording = std::make_unique<Recording>(setup, recording_.kept_events());
      return std::make_unique<recording::InnerspecRecorder>(*rerun.recording);
    });
  } catch (const lola::Fault&) {
    // The recording says where it failed, unless it was its trace that did.
    if (rerun.recording != nullptr && rerun.recording->arrived() == 0) rerun.recording.reset();
  }
  for (size_t i = 0; i < operands.size(); ++i) {
    if (const auto* slice = graph_[operands[i]].as<ir::Slice>();
        slice && i >= machine.own_parameters.size()) {
      rerun.slices.emplace(machine.fed_inputs[i - machine.own_parameters.size()],
                           Fact{&recording_, slice->stream, now_});
    } else {
      add(operands[i], use.compared(), out);
    }
  }
  if (rerun.recording == nullptr) return;

  Recording* recording = rerun.recording.get();
  workspace_.reruns.emplace(recording, std::move(rerun));
  Cause cause{{.subject = machine.name}};
  const Instant last = recording->rows();
  if (const std::optional<Cause> failure = failure_of(*recording, wording_)) {
    cause.step.verb = "fails";
    cause.causes = {*failure, {.events = Moment{recording, failure->fact->instant}}};
  } else if (last == 0) {
    cause.step.verb = "got no events";
  } else {
    const Fact result{recording, machine.outputs[0], last},
        returns{recording, machine.outputs[1], last};
    cause.step.verb = returns.value()->as<bool>() ? "returned" : "ran to the end";
    for (const Fact& fact : {result, returns}) {
      cause.causes.push_back({{.subject = wording_.title(fact.stream)}, fact});
    }
    cause.causes.push_back({.events = Moment{recording, last}});
  }
  out.push_back(std::move(cause));
}

}  // namespace lolac::explain

#include "interpret/instances.h"

namespace lolac::interpret {
namespace {

// As lola::CompiledBlueprint.
struct Blueprint {
  lola::Instance<Machine> instantiate(const Value& key) const {
    Machine instance(parent.nested(id, {&key, 1}));
    if (Observer* observer = parent.trace.observer.get())
      instance.trace.observer = observer->observe_instance(table, key, instance.setup());
    return lola::Instance<Machine>(std::move(instance));
  }

  const ir::Machine& machine() const { return parent.world().program.machines[id]; }
  std::string_view name() const { return machine().name; }
  const lola::Shape& key_shape() const {
    World& world = parent.world();
    return world.graph.shapes.of(world.program.formals[machine().own_parameters[0]].type);
  }
  lola::Schema schema() const { return parent.world().plan(id).schema; }
  lola::Schema logged_schema() const { return parent.world().plan(id).logged_schema; }

  Machine& parent;
  ir::StreamId table;
  ir::MachineId id;
};

// The keys of a Set, or of a Maybe.
ValueList ascending(const Value& keys) {
  return keys.is<ValueMap>() ? lola::keys(keys.as<ValueMap>()) : parts_of(keys);
}

template <bool IsMaybe>
class TableOf final : public InstanceTable {
 public:
  TableOf(ir::StreamId stream, const ir::Over& over) : stream_(stream), over_(over) {}

  Value step(Machine& parent, Instant instant) override {
    const Value parameters = parent.evaluate(over_.parameters, instant);
    std::optional<ValueList> keys;
    if (over_.keys) keys = ascending(parent.evaluate(*over_.keys, instant));

    const Value note = over_.note ? parent.evaluate(*over_.note, instant) : Value();
    auto passes = [&](const Value& key, const Value& noted) {
      return parent.evaluate(*over_.filter, instant, std::array{key, noted}).template as<bool>();
    };
    std::optional<lola::When<Value, decltype(passes)>> filter;
    ir::Graph& graph = parent.world().graph;
    if (over_.filter)
      filter.emplace(lola::When{note, graph.shapes.of(graph.type_of(*over_.note)), passes});

    auto trace_for = [&](const Value& key) -> lola::Trace {
      return parent.evaluate(*over_.past, instant, {&key, 1}).template as<lola::Trace>();
    };
    std::optional<lola::Init<decltype(trace_for)>> past;
    if (over_.past) past.emplace(lola::Init{trace_for, over_.recalls ? &log_ : nullptr});

    const auto no_arguments = [](const Value& /*key*/) { return Machine::Arguments{}; };
    table_.step(parent.context(), instant, parent.trace, no_arguments, keys_in(parameters), keys,
                filter, past, blueprint(parent));
    if constexpr (IsMaybe) {
      const lola::Maybe<Value> result = table_.result();
      return result ? Value::just(result.value) : Value::nothing();
    } else {
      return table_.result();
    }
  }

  Value persist(Machine& parent, lola::Archive& archive) override {
    table_.persist(archive, blueprint(parent));
    if (over_.recalls) log_.persist(archive);
    if constexpr (!IsMaybe) {
      if (archive.is_loading()) return table_.follow_own_keys();
    }
    return {};
  }

 private:
  Blueprint blueprint(Machine& parent) const { return {parent, stream_, over_.machine}; }

  static auto keys_in(const Value& parameters) {
    if constexpr (IsMaybe) {
      const Record& maybe = parameters.as<Record>();
      return maybe.tag == 1 ? lola::just(maybe.fields[0]) : lola::Maybe<Value>{};
    } else {
      return parameters.as<ValueMap>();
    }
  }

  ir::StreamId stream_;
  const ir::Over& over_;
  std::conditional_t<IsMaybe, lola::MaybeOver<Value, Machine>, lola::Over<Value, Machine, ValueMap>>
      table_;
  lola::EventLog log_;
};

}  // namespace

std::unique_ptr<InstanceTable> InstanceTable::make(World& world, ir::StreamId stream) {
  const ir::Stream& described = world.tallied(stream);
  const ir::Over& over = *described.as<ir::Over>();
  if (world.graph.types.is_maybe(described.type))
    return std::make_unique<TableOf<true>>(stream, over);
  return std::make_unique<TableOf<false>>(stream, over);
}

}  // namespace lolac::interpret

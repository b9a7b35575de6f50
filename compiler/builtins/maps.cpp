// Sets and maps.

#include "builtins/sections.h"
#include "lola/map_ops.h"

namespace lolac {
namespace {

const ValueMap& map(In call, size_t argument) { return call[argument].as<ValueMap>(); }

Value lookup(In call) {
  const lola::Maybe<Value> found = lola::lookup(call[0], map(call, 1));
  return found ? Value::just(found.value) : Value::nothing();
}

Value upsert(In call) {
  return lola::upsert(call[0], function(call, 1), function(call, 2), map(call, 3));
}

}  // namespace

std::span<const Builtin> map_builtins() {
  constexpr std::string_view kCombine = "Keyed c k => c -> c -> c";
  static const Builtin kTable[] = {
      {.name = "empty", .type = "Keyed c k => c", .op = Op::Empty},
      {.name = "elems", .type = "Elems c e => c -> [e]", .op = Op::Elems},
      {.name = "toList", .type = "Entries c e => c -> [e]", .op = Op::ToList},
      {"member", "Keyed c k => k -> c -> Bool", "lola::member(%0, %1)",
       [](In call) -> Value { return lola::member(call[0], map(call, 1)); }, Op::Member},
      {"primGet", "Data k => k -> Map k v -> v", "lola::get(%0, %1, %shape, %site)",
       [](In call) { return lola::get(call[0], map(call, 1), *call.shape, call.site); }, Op::Get,
       Faults::Sometimes},
      {"lookup", "Data k => k -> Map k v -> Maybe v", "lola::lookup(%0, %1)", lookup, Op::Lookup},
      {"primGetOr", "Data k => (() -> v) -> k -> Map k v -> v", "lola::get_or(%0, %1, %2)",
       [](In call) { return lola::get_or(function(call, 0), call[1], map(call, 2)); }, Op::GetOr},

      {"insert", "Data k => k -> Set k -> Set k", "lola::insert(%0, ^1)",
       [](In call) -> Value { return lola::insert(call[0], Value(), map(call, 1)); },
       Op::SetInsert},
      {"primInsert", "(Data k, Data v) => k -> v -> Map k v -> Map k v", "lola::insert(%0, ^1, ^2)",
       [](In call) -> Value { return lola::insert(call[0], call[1], map(call, 2)); },
       Op::MapInsert},
      {.name = "primUpsert",
       .type = "(Data k, Data v) => k -> (() -> v) -> (v -> v) -> Map k v -> Map k v",
       .cpp = "lola::upsert(%0, %1, %2, ^3)",
       .evaluate = upsert,
       .owning_functions = 0b100},
      {"delete", "Keyed c k => k -> c -> c", "lola::erase(%0, ^1)",
       [](In call) -> Value { return lola::erase(call[0], map(call, 1)); }, Op::Erase},

      {"union", kCombine, "lola::unite(^0, ^1)",
       [](In call) -> Value { return lola::unite(map(call, 0), map(call, 1)); }, Op::Union,
       Faults::Never, Cost::Smaller},
      {"intersection", kCombine, "lola::intersect(%0, %1)",
       [](In call) -> Value { return lola::intersect(map(call, 0), map(call, 1)); }, Op::Other,
       Faults::Never, Cost::Smaller},
      {"difference", kCombine, "lola::difference(^0, %1)",
       [](In call) -> Value { return lola::difference(map(call, 0), map(call, 1)); }, Op::Other,
       Faults::Never, Cost::Smaller},

      {"mapWithKey", "(Data k, Data w) => (k -> v -> w) -> Map k v -> Map k w",
       "lola::map_values(%0, %1)",
       [](In call) -> Value { return lola::map_values(function(call, 0), map(call, 1)); },
       Op::MapValues, Faults::Never, Cost::Linear},
      {"filterWithKey", "(k -> v -> Bool) -> Map k v -> Map k v", "lola::restrict(%0, %1)",
       [](In call) -> Value { return lola::restrict(predicate(call, 0), map(call, 1)); },
       Op::Restrict, Faults::Never, Cost::Linear},
      {"primFilterSet", "(k -> Bool) -> Set k -> Set k", "lola::restrict_keys(%0, %1)",
       [](In call) -> Value { return lola::restrict_keys(predicate(call, 0), map(call, 1)); },
       Op::RestrictKeys, Faults::Never, Cost::Linear},

      {"primKeys", "Keyed c k => c -> [k]", "lola::keys(%0)",
       [](In call) -> Value { return lola::keys(map(call, 0)); }, Op::Keys, Faults::Never,
       Cost::Linear},
      {"primValues", "Map k v -> [v]", "lola::values(%0)",
       [](In call) -> Value { return lola::values(map(call, 0)); }, Op::Values, Faults::Never,
       Cost::Linear},
      {"primEntries", "(k -> v -> e) -> Map k v -> [e]", "lola::map_entries(%0, %1)",
       [](In call) -> Value { return lola::map_entries(function(call, 0), map(call, 1)); },
       Op::Entries, Faults::Never, Cost::Linear},
  };
  return kTable;
}

}  // namespace lolac

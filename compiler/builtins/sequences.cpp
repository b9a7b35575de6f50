// Lists and strings.

#include "builtins/sections.h"
#include "lola/list_ops.h"
#include "lola/text.h"

namespace lolac {
namespace {

const ValueList& list(In call, size_t argument) { return call[argument].as<ValueList>(); }

// Calls `operation` with a String or a ValueList, whichever `sequence` holds.
template <class Operation>
Value on_sequence(const Value& sequence, Operation operation) {
  if (sequence.is<String>()) return operation(sequence.as<String>());
  return operation(sequence.as<ValueList>());
}

template <class Operation>
Value on_two_sequences(In call, Operation operation) {
  return on_sequence(call[0], [&]<class Sequence>(const Sequence& first) {
    return operation(first, call[1].as<Sequence>());
  });
}

Value length(In call) {
  return call[0].is<String>() ? lola::length(text(call, 0)) : static_cast<Int>(count_of(call[0]));
}

Value is_empty(In call) { return length(call).as<Int>() == 0; }

Value append(In call) {
  return on_two_sequences(call, [](const auto& a, const auto& b) { return lola::append(a, b); });
}

Value concat_lists(In call) {
  return lola::concat(
      lola::map([](const Value& part) { return part.as<ValueList>(); }, list(call, 0)));
}

Value concat_strings(In call) {
  return lola::concat(
      lola::map([](const Value& part) { return part.as<String>(); }, list(call, 0)));
}

Value take(In call) {
  return on_sequence(call[1], [&](const auto& all) { return lola::take(call[0].as<Int>(), all); });
}

Value drop(In call) {
  return on_sequence(call[1], [&](const auto& all) { return lola::drop(call[0].as<Int>(), all); });
}

Value reverse(In call) {
  return on_sequence(call[0], [](const auto& all) { return lola::reverse(all); });
}

Value is_prefix(In call) {
  return on_two_sequences(
      call, [](const auto& part, const auto& all) { return lola::is_prefix(part, all); });
}

Value is_suffix(In call) {
  return on_two_sequences(
      call, [](const auto& part, const auto& all) { return lola::is_suffix(part, all); });
}

Value is_infix(In call) {
  return on_two_sequences(
      call, [](const auto& part, const auto& all) { return lola::is_infix(part, all); });
}

Value at(In call) { return lola::at(list(call, 0), call[1].as<Int>(), call.site); }

template <size_t... Bound>
Value range(In call) {
  if (call[0].is<Int>()) return boxed(lola::range(call[Bound].as<Int>()..., call.site));
  return boxed(lola::range(call[Bound].as<double>()..., call.site));
}

template <class Number>
Value sum_of(In call) {
  const auto numbers = lola::map([](const Value& x) { return x.as<Number>(); }, list(call, 1));
  return lola::sum(call[0].as<Number>(), numbers, call.site);
}

Value sum(In call) { return call[0].is<Int>() ? sum_of<Int>(call) : sum_of<double>(call); }

template <String (*Change)(const String&)>
Builtin text_to_text(std::string_view name, std::string_view cpp) {
  return {name, "String -> String", cpp, [](In call) -> Value { return Change(text(call, 0)); }};
}

template <lola::List<String> (*Split)(const String&)>
Builtin text_to_parts(std::string_view name, std::string_view cpp) {
  return {name, "String -> [String]", cpp, [](In call) { return boxed(Split(text(call, 0))); }};
}

Builtin loop(std::string_view name, std::string_view type, std::string_view cpp,
             Value (*evaluate)(In), Op op = Op::Other, Faults faults = Faults::Never,
             unsigned owning_functions = 0) {
  return {name, type, cpp, evaluate, op, faults, Cost::Linear, {}, owning_functions};
}

}  // namespace

std::span<const Builtin> sequence_builtins() {
  constexpr std::string_view kPart = "Joinable c => Int -> c -> c";
  constexpr std::string_view kTest = "(Joinable c, Data c) => c -> c -> Bool";
  static const Builtin kTable[] = {
      {"length", "Sized c => c -> Int", "lola::length(%0)", length, Op::Length},
      {"null", "Sized c => c -> Bool", "lola::is_empty(%0)", is_empty, Op::IsEmpty},
      {"++", "Joinable c => c -> c -> c", "lola::append(^0, ^1)", append, Op::Append, Faults::Never,
       Cost::Smaller},
      {"take", kPart, "lola::take(%0, ^1)", take, Op::Take},
      {"drop", kPart, "lola::drop(%0, ^1)", drop, Op::Drop},
      loop("reverse", "Joinable c => c -> c", "lola::reverse(^0)", reverse, Op::Reverse),
      loop("concat", "Joinable c => [c] -> c", "lola::concat(%0)", concat_lists, Op::Concat),
      loop("primJoin", "[String] -> String", "lola::concat(%0)", concat_strings, Op::Join),
      {"isPrefixOf", kTest, "lola::is_prefix(%0, %1)", is_prefix},
      {"isSuffixOf", kTest, "lola::is_suffix(%0, %1)", is_suffix},
      loop("isInfixOf", kTest, "lola::is_infix(%0, %1)", is_infix),

      {":", "a -> [a] -> [a]", "lola::cons(^0, ^1)",
       [](In call) -> Value { return lola::cons(call[0], list(call, 1)); }, Op::Cons},
      {"primSnoc", "[a] -> a -> [a]", "lola::snoc(^0, ^1)",
       [](In call) -> Value { return lola::snoc(list(call, 0), call[1]); }, Op::Snoc},
      {"!!", "[a] -> Int -> a", "lola::at(%0, %1, %site)", at, Op::Index, Faults::Sometimes},
      // For an index that a test has shown to be there.
      {"primElement", "[a] -> Int -> a", "lola::at(%0, %1, nullptr)", at, Op::Element},
      {.name = "primCommonIndices", .type = "[a] -> [b] -> [Int]", .op = Op::CommonIndices},
      {"enumFromTo", "Num a => a -> a -> [a]", "lola::range(%0, %1, %site)", range<0, 1>, Op::Range,
       Faults::Sometimes},
      {"enumFromThenTo", "Num a => a -> a -> a -> [a]", "lola::range(%0, %1, %2, %site)",
       range<0, 1, 2>, Op::Range, Faults::Sometimes},

      loop(
          "map", "(a -> b) -> [a] -> [b]", "lola::map(%0, %1)",
          [](In call) -> Value { return lola::map(function(call, 0), list(call, 1)); }, Op::Map),
      loop(
          "primFilter", "(a -> Bool) -> [a] -> [a]", "lola::filter(%0, %1)",
          [](In call) -> Value { return lola::filter(predicate(call, 0), list(call, 1)); },
          Op::Filter),
      loop(
          "primFold", "(b -> a -> b) -> b -> [a] -> b", "lola::fold(%0, ^1, %2)",
          [](In call) { return lola::fold(function(call, 0), call[1], list(call, 2)); }, Op::Fold,
          Faults::Never, 0b1),
      loop(
          "primAny", "(a -> Bool) -> [a] -> Bool", "lola::any(%0, %1)",
          [](In call) -> Value { return lola::any(predicate(call, 0), list(call, 1)); }, Op::Any),
      loop(
          "primFindIndex", "(a -> Bool) -> [a] -> Int", "lola::find_index(%0, %1)",
          [](In call) -> Value { return lola::find_index(predicate(call, 0), list(call, 1)); },
          Op::FindIndex),
      loop("primSum", "Num a => a -> [a] -> a", "lola::sum(%0, %1, %site)", sum, Op::Sum,
           Faults::OnInt),
      loop(
          "primMaximum", "Data a => [a] -> a", "lola::maximum(%0, %site)",
          [](In call) { return lola::maximum(list(call, 0), call.site); }, Op::Maximum,
          Faults::Sometimes),
      loop(
          "primMinimum", "Data a => [a] -> a", "lola::minimum(%0, %site)",
          [](In call) { return lola::minimum(list(call, 0), call.site); }, Op::Minimum,
          Faults::Sometimes),
      loop(
          "primSortBy", "(a -> a -> Bool) -> [a] -> [a]", "lola::sort_by(%0, %1)",
          [](In call) -> Value { return lola::sort_by(predicate(call, 0), list(call, 1)); },
          Op::SortBy),
      // It may never end, so it must not be evaluated unasked.
      {"until",
       "(a -> Bool) -> (a -> a) -> a -> a",
       "lola::until(%0, %1, ^2)",
       [](In call) { return lola::until(predicate(call, 0), function(call, 1), call[2]); },
       Op::Until,
       Faults::Sometimes,
       Cost::Constant,
       {},
       0b10},

      text_to_parts<lola::words>("words", "lola::words(%0)"),
      text_to_parts<lola::lines>("lines", "lola::lines(%0)"),
      {"splitOn", "String -> String -> [String]", "lola::split_on(%0, %1)",
       [](In call) { return boxed(lola::split_on(text(call, 0), text(call, 1))); }},
      text_to_text<lola::strip>("strip", "lola::strip(%0)"),
      text_to_text<lola::to_upper>("toUpper", "lola::to_upper(%0)"),
      text_to_text<lola::to_lower>("toLower", "lola::to_lower(%0)"),
  };
  return kTable;
}

}  // namespace lolac

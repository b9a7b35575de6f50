#pragma once

// The one table of built-ins: each has its type, its evaluation and its C++ spelling.

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "builtins/value.h"
#include "lola/shape.h"

namespace lola {
class Context;
}  // namespace lola

namespace lolac {

// The built-ins that some stage treats in a way of its own.
enum class Op {
  Other,
  // Gone after elaboration.
  CommonIndices,
  Content,
  Elems,
  Empty,
  FromInt,
  MaybeRunSpec,
  ReadMaybe,
  RunSpec,
  ToList,
  // Scalars and control.
  Add,
  AtLeast,
  Attempt,
  Count,
  Equal,
  Error,
  Not,
  NotEqual,
  ReadDouble,
  ReadInt,
  Resume,
  ToDouble,
  TraceCommand,
  TraceFile,
  TraceRange,
  UpTo,
  // Lists.
  Any,
  Append,
  Concat,
  Cons,
  Drop,
  Element,
  Filter,
  FindIndex,
  Fold,
  Index,
  IsEmpty,
  Join,
  Length,
  Map,
  Maximum,
  Minimum,
  Range,
  Reverse,
  Snoc,
  SortBy,
  Sum,
  Take,
  Until,
  // Sets and maps.
  Entries,
  Erase,
  Get,
  GetOr,
  Keys,
  Lookup,
  MapInsert,
  MapValues,
  Member,
  Restrict,
  RestrictKeys,
  SetInsert,
  Union,
  Values,
};

enum class Faults { Never, OnInt, Sometimes };

// How the time of a call grows: with nothing, with the smaller operand, or with the last.
enum class Cost { Constant, Smaller, Linear };

// One evaluation of a built-in.
struct Invocation {
  std::span<const Value> arguments;  // blank where the argument is a function
  std::function<Value(size_t argument, std::span<const Value>)> apply;
  const lola::Shape* shape = nullptr;  // of the first argument, if the spelling asks for it
  lola::Site site = nullptr;
  lola::Context* context = nullptr;
  std::shared_ptr<void>* memo = nullptr;  // if the built-in has one, and a machine is running

  const Value& operator[](size_t index) const { return arguments[index]; }
};

struct Builtin {
  std::string_view name;  // only the standard library sees those that start with "prim"
  std::string_view type;
  // %0 is an operand and ^0 one that is used up; %site, %shape and %type are the place in the
  // specification, the first operand's shape and the result's type.
  std::string_view cpp;
  Value (*evaluate)(const Invocation&) = nullptr;
  Op op = Op::Other;
  Faults faults = Faults::Never;
  Cost cost = Cost::Constant;
  // Plainer C++, for when the first operand is a scalar and the call cannot fault.
  std::string_view plain_cpp;
  // Bit i is set if operand i is a function that owns its first parameter.
  unsigned owning_functions = 0;
  // The C++ type of %memo, where {} is the last operand's. Each machine has one for each call, in
  // which the call remembers earlier ones. It is never saved, so no result may depend on it.
  std::string_view memo;
  // Throws the Fault that this first operand leads to, whatever the others are.
  using LiteralCheck = void (*)(const Value&);
  LiteralCheck check_literal = nullptr;

  // One per parameter: the arity of a function, with 0 for a function of (); nothing for a value.
  std::vector<std::optional<size_t>> parameters() const;

  bool needs_shape() const { return cpp.find("%shape") != std::string_view::npos; }
};

const std::vector<Builtin>& builtins();
const Builtin& builtin(Op op);

}  // namespace lolac

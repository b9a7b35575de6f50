#pragma once

// Expressions of the IR: first-order, monomorphic and pure but for faults.
//
// They form a graph without cycles. Operands are evaluated left to right, except where a form
// says otherwise, and a node that is needed twice is evaluated once.

#include <optional>
#include <variant>
#include <vector>

#include "builtins/builtin.h"
#include "support/foreign.h"
#include "support/source.h"
#include "support/type.h"

namespace lolac::ir {

struct Node;
struct Stream;
struct Machine;
struct Formal;
using NodeId = Id<Node>;
using StreamId = Id<Stream>;
using MachineId = Id<Machine>;
using FormalId = Id<Formal>;
using ValueId = Id<Value>;

// Functions are numbered by how deeply they nest, from 1.
using Level = uint32_t;
inline constexpr Level kDeepestLevel = 63;

struct Constant {
  ValueId value;
  auto operator<=>(const Constant&) const = default;
};

// A stream's value. With an offset, the operand is the fallback, evaluated only if needed.
struct Read {
  StreamId stream;
  Int offset = 0;
  bool may_fault = false;  // the stream is evaluated by this read, and may fault then
  auto operator<=>(const Read&) const = default;
};

// The operand is the length.
struct Slice {
  StreamId stream;
  auto operator<=>(const Slice&) const = default;
};

// A value fixed for the life of a machine: an instance's key, an innerspec's argument.
struct Parameter {
  FormalId formal;
  auto operator<=>(const Parameter&) const = default;
};

// A parameter of the enclosing Function of that level.
struct Variable {
  Level level;
  uint32_t position;
  auto operator<=>(const Variable&) const = default;
};

struct Call {
  const Builtin* builtin;
  auto operator<=>(const Call&) const = default;
};

// A call of the user's C++. It may fault, and only a compiled monitor can make it.
struct ForeignCall {
  ForeignId function;
  auto operator<=>(const ForeignCall&) const = default;
};

// Operands: a condition and two branches, of which one is evaluated.
struct If {
  auto operator<=>(const If&) const = default;
};

// A tuple, a value of a data type, or a list of its operands.
struct Construct {
  uint32_t constructor = 0;
  auto operator<=>(const Construct&) const = default;
};

// The operand must have been built with this constructor.
struct Field {
  uint32_t constructor;
  uint32_t position;
  auto operator<=>(const Field&) const = default;
};

struct Is {
  uint32_t constructor;
  auto operator<=>(const Is&) const = default;
};

// The last operand, after the others have had their chance to fault.
struct Sequence {
  auto operator<=>(const Sequence&) const = default;
};

// Operands: its Variables, then its body, whose type it has. It is not a value: it stands only
// where a Call, a Recursion, a Once, a Tally or an Over takes one. Without Variables its level is
// 0.
struct Function {
  Level level;
  auto operator<=>(const Function&) const = default;
};

// Operands: a Function, then the arguments of the first call.
struct Recursion {
  auto operator<=>(const Recursion&) const = default;
};

// A call of the enclosing Recursion's Function of that level.
struct Recur {
  Level level;
  auto operator<=>(const Recur&) const = default;
};

// Maybe the result of an innerspec. Operands: its own arguments, then its events. A Slice among
// the lists is read only as far as the innerspec needs.
struct RunSpec {
  enum class Events {
    Lists,     // one per input that is fed
    External,  // a Trace that is never a range
    Recalled,  // a Trace, then a Read of the Log
  };
  MachineId machine;
  Events events;
  auto operator<=>(const RunSpec&) const = default;
};

// A constant that runs an innerspec. The operand is a Function of nothing, which is called at most
// once in the life of a monitor, whichever of its machines need the value.
struct Once {
  uint32_t slot;
  auto operator<=>(const Once&) const = default;
};

// An aggregate kept up to date from one evaluation to the next, at the cost of what changed.
// Operands: a container; a Function from an element, or a key and a value, to Maybe a contribution;
// a tuple of all else that the Function reads, a change in which starts the tally afresh; and for
// Holds, the contribution to look for. It gives Nothing where only the plain computation can tell
// the result or the fault.
struct Tally {
  enum class Kind { Count, Holds, Sum, Maximum, Minimum };
  Kind kind;
  auto operator<=>(const Tally&) const = default;
};

struct Node {
  using Form =
      std::variant<Constant, Read, Slice, Parameter, Variable, Call, ForeignCall, If, Construct,
                   Field, Is, Sequence, Function, Recursion, Recur, RunSpec, Once, Tally>;

  Form form;
  TypeId type;
  std::vector<NodeId> operands;
  std::optional<Span> site;  // for the messages of faults and of the analysis

  bool operator==(const Node&) const = default;

  template <class F>
  const F* as() const {
    return std::get_if<F>(&form);
  }
  bool calls(Op op) const { return as<Call>() != nullptr && as<Call>()->builtin->op == op; }
};

// What the stages ask of a node's own form. Those that need more visit the forms, without a
// default, so the C++ compiler lists all that a new form leaves to be written.
struct FormTraits {
  size_t strict_operands = SIZE_MAX;  // so many, from the first, are evaluated whenever it is
  std::optional<StreamId> stream;     // that it reads
  std::optional<MachineId> machine;   // that it runs
  bool leaves_instant = false;        // it looks at other instants than the present
  bool takes_functions = false;
};
FormTraits traits_of(const Node& node);

// What holds of a node with all that lies beneath it.
struct Facts {
  uint64_t free_levels = 0;  // bit n: it uses the Function of level n from outside that Function
  bool may_fault = false;
  bool is_guarded = false;  // it may rely on a test made above it, as a Field does
  bool reads_trace = false;
  bool reads_parameter = false;

  bool is_closed() const { return free_levels == 0; }
  bool is_harmless() const { return !may_fault && !is_guarded; }
  bool uses(Level level) const { return (free_levels >> level & 1) != 0; }
};

}  // namespace lolac::ir

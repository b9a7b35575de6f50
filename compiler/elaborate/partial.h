#pragma once

// What the partial evaluator computes with. Data is an IR node, constant or not; the other forms
// hold what cannot exist at run time.

#include <map>
#include <variant>

#include "ir/program.h"
#include "support/diagnostics.h"
#include "types/program.h"

namespace lolac::elaborate {

using ir::NodeId;

struct Structure;
struct Spine;
struct Callable;
struct Choice;
using Partial =
    std::variant<NodeId, const Structure*, const Spine*, const Callable*, const Choice*>;

// A tuple or a data value that holds functions.
struct Structure {
  TypeId type;
  uint32_t constructor;
  std::vector<Partial> fields;
};

// A list that holds functions, or that has been filtered by tests made at run time.
struct Spine {
  struct Element {
    Partial value;
    std::optional<NodeId> guard;  // it is in the list only where this holds
  };
  TypeId type;
  std::vector<Element> elements;
};

// One of two such values, by a test made at run time.
struct Choice {
  NodeId condition;
  Partial then;
  Partial otherwise;
};

struct Frame;
struct Thunk;
struct SpecInstance;

struct Scope {
  Frame* frame = nullptr;
  const Substitution* types = nullptr;
  const SpecInstance* spec = nullptr;
};

// A specification, with values for its parameters.
struct SpecInstance {
  Scope scope;
  ir::MachineId machine;
};

// A function, with the arguments that it has so far.
struct Callable {
  struct Closure {
    const typed::Lambda* lambda;
    Scope scope;
    std::optional<typed::BindingId> recursive_name;
  };
  struct Primitive {
    const Builtin* builtin;
  };
  struct Constructor {
    uint32_t index;
  };
  struct Stream {
    typed::StreamId id;
    Scope scope;
  };
  // With all its arguments, or with a trace for its lists, this is a value of type Spec.
  struct Spec {
    typed::SpecId id;
    std::optional<NodeId> trace;
  };

  std::variant<Closure, Primitive, ForeignId, Constructor, Stream, Spec> callee;
  size_t arity;
  TypeId type;  // before any argument
  std::vector<Thunk*> arguments;
};

// A call of a recursive function that is being expanded.
struct Activation {
  const Activation* caller;
  Callable::Closure closure;
  std::vector<Partial> arguments;
  size_t branch_depth;
  bool must_unroll = false;
  // If it is becoming a Recursion: its level, and which arguments are its Variables.
  std::optional<ir::Level> level;
  std::vector<bool> is_variable;
  bool is_live = false;
};

// Where evaluation stands, as far as a delayed expression must remember it.
struct Place {
  const Activation* activation = nullptr;
  ir::Level level = 0;  // of the innermost IR Function
  Span site;            // the last thing evaluated that the user wrote
};

// The nodes that strictness obliges the monitor to evaluate, since they may fault, and that no
// later node has taken as an operand.
using Obligations = std::vector<NodeId>;

// What came of evaluating something apart. Without a value, it faults for certain.
struct Outcome {
  Obligations obligations;
  std::optional<Partial> value;
};

struct Thunk {
  std::optional<typed::ExprId> expr;  // absent for a value that no expression stands for
  Scope scope;
  Place place;
  std::optional<typed::BindingId> binding;
  bool is_running = false;
  std::optional<Outcome> outcome;
  std::optional<uint64_t> meaning;  // once Meanings has worked it out
  bool is_stream_argument = false;
};

// One name in scope. A `let` makes its thunks on demand, one per use at a distinct type.
struct Frame {
  Frame* outer;
  typed::BindingId binding;
  Thunk* thunk = nullptr;
  struct Definition {
    Scope scope;
    Place place;
    std::map<std::vector<TypeId>, Thunk*> thunks;
  }* definition = nullptr;
};

// Thrown past whatever would follow a certain fault.
struct Diverged {};

// An error that unrolling a loop or a recursion may cure, by making a value static.
struct NeedsStatic {
  Diagnostic diagnostic;
};

// An error that ends the elaboration of one stream.
struct Rejected {
  Diagnostic diagnostic;
};

// An error that ends all elaboration.
struct OutOfBudget {
  Diagnostic diagnostic;
};

// Sets a variable until the end of a scope.
template <class T>
class Scoped {
 public:
  Scoped(T& variable, T value)
      : variable_(variable), saved_(std::exchange(variable, std::move(value))) {}
  Scoped(const Scoped&) = delete;
  ~Scoped() { variable_ = std::move(saved_); }

 private:
  T& variable_;
  T saved_;
};

}  // namespace lolac::elaborate

#pragma once

// The typed AST: names resolved, sugar removed, every expression typed.
//
// A type Variable that remains is a type parameter of an enclosing Binding or Stream; all others
// have been defaulted. Each mention of a polymorphic name, a recursive one too, carries one type
// argument per type parameter.

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "support/foreign.h"
#include "support/source.h"
#include "support/type.h"

namespace lolac::typed {

struct Expr;
struct Pattern;
struct Binding;
struct Stream;
struct Spec;
using ExprId = Id<Expr>;
using PatternId = Id<Pattern>;
using BindingId = Id<Binding>;
using StreamId = Id<Stream>;
using SpecId = Id<Spec>;

// An integer literal may have type Double, or a type parameter.
using Literal = std::variant<bool, int64_t, double, std::string>;

// Anything that a name can stand for but a stream: a `fun`, a `const`, a local, a parameter.
struct Binding {
  std::string name;
  Span span;
  TypeId type;
  std::vector<TypeId> type_parameters;
  std::optional<ExprId> value;  // absent for parameters and pattern variables
  bool is_global = false;
};

struct Pattern {
  struct Wildcard {};
  struct Bind {  // `x`, or `x@inner`
    BindingId binding;
    std::optional<PatternId> inner;
  };
  struct Construct {  // a constructor with all its fields, or a tuple (constructor 0)
    uint32_t constructor;
    std::vector<PatternId> fields;
  };
  struct List {  // `[a, b]`, or with a tail `a : b : tail`
    std::vector<PatternId> elements;
    std::optional<PatternId> tail;
  };

  std::variant<Wildcard, Bind, Literal, Construct, List> form;
  TypeId type;
  Span span;
};

struct Variable {
  BindingId binding;
  std::vector<TypeId> type_arguments;
};

// A stream as a curried function from its parameters to its current value.
struct StreamName {
  StreamId stream;
  std::vector<TypeId> type_arguments;
};

// An innerspec as a curried function: parameters, then a list per input without parameters,
// giving a Spec.
struct SpecName {
  SpecId spec;
};

// The position of a built-in in the list that the checker was given.
struct Primitive {
  uint32_t index;
};

// A C++ function, curried.
struct ForeignName {
  ForeignId function;
};

// A constructor of the Data or Tuple type that it returns, as a curried function of its fields.
struct ConstructorName {
  uint32_t constructor;
};

struct Apply {
  ExprId function;
  std::vector<ExprId> arguments;
};

struct Lambda {
  struct Parameter {
    BindingId binding;
    bool is_lazy = false;  // written `~x`
  };
  std::vector<Parameter> parameters;
  ExprId body;
};

// Lazy, and the bindings see each other.
struct Let {
  std::vector<BindingId> bindings;
  ExprId body;
};

struct If {
  ExprId condition;
  ExprId then;
  ExprId otherwise;
};

// The first clause whose patterns match and one of whose guards holds; a fault if there is none.
struct Match {
  struct Alternative {
    std::optional<ExprId> guard;  // absent for none, and for `otherwise`
    ExprId result;
  };
  struct Clause {
    std::vector<PatternId> patterns;  // one per subject
    std::vector<BindingId> where;
    std::vector<Alternative> alternatives;
  };
  std::vector<ExprId> subjects;
  std::vector<Clause> clauses;
  bool is_exhaustive = false;  // the clauses that end without a guard cover every value
  std::string failure;         // the fault's text, such as "no clause of 'describe' matches"
};

struct ListLiteral {
  std::vector<ExprId> elements;
};

// `target[offset|fallback]`. `target[now]` is just `target`.
struct Offset {
  ExprId target;
  ExprId offset;
  ExprId fallback;
};

struct Slice {
  ExprId target;
  ExprId length;
};

// `stream` has type P -> S.
struct Over {
  bool is_maybe = false;  // `mover`
  ExprId stream;
  ExprId parameters;
  std::optional<ExprId> updating;
  std::optional<ExprId> when;
  std::optional<ExprId> past;  // Trace, or P -> Trace
};

// `spec` is an innerspec applied to its parameters and to no list.
struct WithTrace {
  ExprId spec;
  ExprId trace;
};

struct Expr {
  std::variant<Literal, Variable, StreamName, SpecName, Primitive, ForeignName, ConstructorName,
               Apply, Lambda, Let, If, Match, ListLiteral, Offset, Slice, Over, WithTrace>
      form;
  TypeId type;
  Span span;  // of the whole expression, as written
};

// `<Int n>`, `<(Int, Int) (a, b)>`, or `<Stream Bool p>`, where p has type Bool. A pattern is
// sugar: the body takes the binding apart lazily.
struct StreamParameter {
  BindingId binding;
  bool is_stream = false;
};

struct Stream {
  enum class Role { Input, Output, Define };

  Role role;
  std::string name;
  Span span;  // of the name
  TypeId type;
  std::vector<TypeId> type_parameters;
  std::vector<StreamParameter> parameters;
  std::optional<ExprId> body;   // for an input, its `from`
  std::optional<SpecId> owner;  // absent in a library

  // What its attributes say.
  struct Window {
    bool is_future;
    ExprId distances;
    std::vector<ExprId> operands;
  };
  std::optional<Window> window;
  std::optional<ExprId> rebuild;
  std::optional<std::string> state_name;
  int64_t version = 1;
};

struct Trigger {
  ExprId condition;
  ExprId message;
  Span span;
};

// The main specification, or an innerspec.
struct Spec {
  struct Return {
    ExprId value;
    std::optional<ExprId> when;
  };
  struct Partition {
    ExprId key;
    std::optional<ExprId> until;
  };

  std::string name;
  Span span;
  std::vector<BindingId> parameters;  // plain names, in scope in the whole file
  std::vector<BindingId> bindings;    // the file's `fun`s and `const`s, which are not global
  std::vector<StreamId> streams;      // as declared
  std::vector<Trigger> triggers;
  std::optional<Return> result;  // present in an innerspec
  std::optional<Partition> partition;
};

struct Program {
  TypeTable types;
  Store<Expr> expressions;
  Store<Pattern> patterns;
  Store<Binding> bindings;
  Store<Stream> streams;
  Store<Spec> specs;
  ForeignInterface foreign;
  SpecId main;
  std::string_view format;  // empty if none is named
};

}  // namespace lolac::typed

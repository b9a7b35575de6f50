#pragma once

// A specification as it was written, with operators grouped and layout gone. Names are still text.

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "support/source.h"

namespace lolac::syntax {

struct Expr;
struct Pattern;
struct Definition;
using ExprId = Id<Expr>;
using PatternId = Id<Pattern>;
using DefinitionId = Id<Definition>;

struct Name {
  std::string qualifier;  // "Data.Map" in `Data.Map.insert`
  std::string text;
  Span span;

  std::string spelled() const { return qualifier.empty() ? text : qualifier + "." + text; }
  bool is(std::string_view bare) const { return qualifier.empty() && text == bare; }
};

using Literal = std::variant<bool, int64_t, double, std::string>;

struct Type {
  enum class Kind { Named, Variable, List, Tuple, Function };

  Kind kind;
  Name name;  // if Named or a Variable
  std::vector<Type> arguments;
  Span span;
};

// `(Num a, Keyed c k) => type`
struct Scheme {
  std::vector<Type> context;
  Type type;
};

template <class Value>
struct Field {
  Name name;
  Value value;
};

struct Pattern {
  struct Wildcard {};
  struct Bind {  // `x`, or `x@inner`
    Name name;
    std::optional<PatternId> inner;
  };
  struct Construct {
    Name constructor;
    std::vector<PatternId> arguments;
  };
  struct Record {
    Name constructor;
    std::vector<Field<PatternId>> fields;
  };
  struct Tuple {
    std::vector<PatternId> components;
  };
  struct List {  // `[a, b]`, or with a tail `a : b : tail`
    std::vector<PatternId> elements;
    std::optional<PatternId> tail;
  };
  struct Annotated {
    PatternId inner;
    Type type;
  };

  std::variant<Wildcard, Bind, Literal, Construct, Record, Tuple, List, Annotated> form;
  Span span;
  bool is_lazy = false;  // a parameter written `~x`
};

// One step of a comprehension or of a guard.
struct Generator {  // in a guard, the pattern is matched against the source itself
  PatternId pattern;
  ExprId source;
};
struct Condition {
  ExprId holds;
};
struct LocalDefinitions {
  std::vector<DefinitionId> definitions;
};
using Qualifier = std::variant<Generator, Condition, LocalDefinitions>;

// What follows the patterns of an equation or of a case's branch.
struct Body {
  struct Alternative {
    std::vector<Qualifier> guards;
    ExprId result;
  };
  std::vector<Alternative> alternatives;
  std::vector<DefinitionId> where;
  Span span;
};

struct Clause {
  std::vector<PatternId> patterns;
  Body body;
};

// One clause of a function; a constant has no patterns.
struct Equation {
  Name name;
  Clause clause;
};

struct PatternBinding {
  PatternId pattern;
  Body body;
};

struct Signature {
  Name name;
  Type type;
};

struct Definition {
  std::variant<Equation, PatternBinding, Signature> form;
};

struct Variable {  // also an operator
  Name name;
};

struct ConstructorName {
  Name name;
};

struct TupleConstructor {  // `(,)`
  size_t size;
};

struct Apply {
  ExprId function;
  std::vector<ExprId> arguments;
};

// A section lacks one operand.
struct Infix {
  std::optional<ExprId> left;
  ExprId op;
  std::optional<ExprId> right;
};

struct Negate {
  ExprId operand;
};

struct Lambda {
  Clause clause;
};

struct Let {
  std::vector<DefinitionId> definitions;
  ExprId body;
};

struct If {
  ExprId condition;
  ExprId then;
  ExprId otherwise;
};

struct Case {
  ExprId subject;
  std::vector<Clause> branches;
};

struct Tuple {
  std::vector<ExprId> components;
};

struct List {
  std::vector<ExprId> elements;
};

struct Range {
  ExprId first;
  std::optional<ExprId> second;
  ExprId last;
};

struct Comprehension {
  ExprId element;
  std::vector<Qualifier> qualifiers;
};

// A construction if the target is a ConstructorName, else an update.
struct Record {
  ExprId target;
  std::vector<Field<ExprId>> fields;
};

// It holds the term just before it. Only names can tell whether it belongs to a whole
// application instead, as in `once p [-1|False]`.
struct Access {
  struct Now {
    Name word;
    bool follows_space;  // so it is a list if something is called `now`
  };
  struct Offset {
    ExprId offset;
    ExprId fallback;
  };
  struct Slice {
    ExprId length;
  };

  ExprId target;
  std::variant<Now, Offset, Slice> form;
};

struct Over {
  bool is_maybe = false;  // `mover`
  ExprId stream;
  ExprId parameters;
  std::optional<ExprId> updating;
  std::optional<ExprId> when;
  std::optional<ExprId> past;
};

struct WithTrace {
  ExprId spec;
  ExprId trace;
};

struct Annotated {
  ExprId inner;
  Type type;
};

struct Expr {
  using Form = std::variant<Literal, Variable, ConstructorName, TupleConstructor, Apply, Infix,
                            Negate, Lambda, Let, If, Case, Tuple, List, Range, Comprehension,
                            Record, Access, Over, WithTrace, Annotated>;
  Form form;
  Span span;
  bool is_parenthesised = false;
};

// The nodes of all the files.
struct Ast {
  Store<Expr> expressions;
  Store<Pattern> patterns;
  Store<Definition> definitions;

  const Expr& operator[](ExprId id) const { return expressions[id]; }
  const Pattern& operator[](PatternId id) const { return patterns[id]; }
  const Definition& operator[](DefinitionId id) const { return definitions[id]; }
};

struct Parameter {
  Type type;
  PatternId pattern;  // a Wildcard if none is written
};

// `T name <P p>...`
struct Header {
  Type type;
  Name name;
  std::vector<Parameter> parameters;
};

// `@name value`, above a stream.
struct Attribute {
  enum class Kind { Past, Future, Operand, Rebuild, State, Version };

  Kind kind;
  Name name;
  ExprId value;
};

struct Stream {
  enum class Role { Input, Output, Define };

  Role role;
  Header header;
  std::optional<Body> body;  // for an input, its `from`
  std::vector<Attribute> attributes;
};

struct Trigger {
  ExprId condition;
  ExprId message;
  Span span;
};

struct DataType {
  struct Constructor {
    Name name;
    std::vector<Type> fields;
    std::vector<Name> field_names;  // empty unless declared with record syntax
  };

  Name name;
  std::vector<Name> parameters;
  std::vector<Constructor> constructors;
};

struct Alias {
  Name name;
  std::vector<Name> parameters;
  Type type;
};

struct Use {
  enum class Kind { Library, Innerspec, Haskell };

  Kind kind;
  Name name;
  std::optional<Name> nickname;  // `as M`
};

// The text of a string that is meant for C++.
struct Quoted {
  std::string text;
  Span span;
};

// `foreign name :: type = "target"`
struct Foreign {
  Name name;
  Type type;
  Quoted target;
};

struct Return {
  ExprId value;
  std::optional<ExprId> when;
  Span span;
};

struct Partition {
  ExprId key;
  std::optional<ExprId> until;
  Span span;
};

struct Format {
  std::string_view name;  // as its TraceFormat spells it
  Span span;
};

// The declarations of one file, each kind in the order written.
struct File {
  FileId source;
  std::optional<Name> library;
  std::optional<Header> innerspec;
  std::optional<Format> format;
  std::vector<Use> uses;
  std::vector<Quoted> cpp_headers;
  std::vector<Foreign> foreigns;
  std::vector<DataType> data_types;
  std::vector<Alias> aliases;
  std::vector<DefinitionId> definitions;
  std::vector<Stream> streams;
  std::vector<Trigger> triggers;
  std::optional<Return> result;
  std::optional<Partition> partition;
};

}  // namespace lolac::syntax

#pragma once

#include "codegen/layout.h"
#include "codegen/locals.h"
#include "codegen/placement.h"

namespace lolac::codegen {

// Writes the body of the C++ function that computes a stream. Each group of methods is defined in
// the file named above it.
class BodyEmitter {
 public:
  enum class Mode { InStep, OnDemand };

  // Of an Equation, `root` is its body or how it is rebuilt.
  BodyEmitter(MachineLayout& layout, ir::StreamId stream, Mode mode,
              std::optional<ir::NodeId> root);

  Lines emit() &&;

 private:
  // A C++ expression that has not been evaluated yet.
  struct Code {
    std::string text;
    TypeId type;
    bool is_compound = false;  // it needs parentheses to be an operand
    bool faults = false;       // or throws Undecided: its turn matters
    bool borrows = false;      // it mentions a local that a later use may move from
    bool moves = false;
    Locals::Variable* variable = nullptr;  // it is just this local, whose use is yet to be noted
  };

  // The statements that lead up to an expression, and the expression.
  struct Prepared {
    Lines lines;
    Code code;
  };

  // The names that a Function's body may use.
  struct Parameters {
    std::vector<Code> variables;
    std::string self;
  };

  enum class Ending { Return, Update };

  // body.cpp: sharing, order and control
  bool is_held(ir::NodeId id) const;
  bool is_free(ir::NodeId id) const;
  Code value(Term& term);
  Code compute(Term& term);
  Code named(Code code, std::string_view kind = "value");
  std::string text(Code& code, Code* within, bool may_move = false);
  std::string operand(Code& code, Code* within);
  Prepared aside(const std::function<Code()>& work);
  void then(std::span<Code> earlier, Prepared& later);
  std::vector<Code> values(std::span<Term* const> terms);
  void prepare(const Term& owner, std::span<Term* const> deferred);
  void define_early(Term& term, const Term& owner);
  bool is_safe(const Term& term, int& budget, bool must_be_cheap) const;
  bool is_needed(const Term& term, const Term& by, int& budget) const;
  Code choice(Term& term, Code condition, const std::function<Code()>& then, Term& otherwise);
  void finish(Term& term, Ending ending = Ending::Return);
  void update_held(Code code);
  void run_effects(Term& sequence);
  Lines function_body(Term& result);

  void define(const ir::Equation& equation);
  static void define(ir::InputId input);

  // forms.cpp: one function per form of node
  Code compute(const ir::Constant& form, Term& term);
  Code compute(const ir::Read& form, Term& term);
  Code compute(const ir::Slice& form, Term& term);
  Code compute(const ir::Parameter& form, Term& term);
  Code compute(const ir::Variable& form, Term& term);
  Code compute(const ir::Call& form, Term& term);
  Code compute(const ir::ForeignCall& form, Term& term);
  Code compute(const ir::If& form, Term& term);
  Code compute(const ir::Construct& form, Term& term);
  Code compute(const ir::Field& form, Term& term);
  Code compute(const ir::Is& form, Term& term);
  Code compute(const ir::Sequence& form, Term& term);
  Code compute(const ir::Function& form, Term& term);
  Code compute(const ir::Recursion& form, Term& term);
  Code compute(const ir::Recur& form, Term& term);
  Code compute(const ir::Tally& form, Term& term);
  Code lambda(Term& function, bool owns_first, std::optional<Span> recursion = {});
  std::vector<std::string> texts(std::vector<Code>& codes, Code& within, unsigned consumed);
  std::optional<ir::StreamId> table_read_by(const Term& term) const;
  std::string site(ir::NodeId id) const;
  const std::string& type_name(ir::NodeId id) { return unit_.types.name(graph_.type_of(id)); }

  // nested.cpp: innerspecs and instances
  Code compute(const ir::RunSpec& form, Term& term);
  Code compute(const ir::Once& form, Term& term);
  std::string feeder(const ir::Machine& inner, Term& run, std::span<Code> lists);
  std::string arguments_of(const ir::Machine& inner, std::vector<std::string> own) const;
  void define(const ir::Over& over);
  void define(const ir::Log& log);
  std::string event() const;

  MachineLayout& layout_;
  Unit& unit_;
  ir::Graph& graph_;
  ir::StreamId id_;
  const ir::Stream& stream_;
  Mode mode_;
  std::function<bool(ir::NodeId)> is_free_;
  Placement placement_;
  Locals locals_;
  Lines lines_;
  Code held_;  // the previous value of a stream that holds it
  std::unordered_map<const Term*, Code> known_;
  std::unordered_map<const Term*, Parameters> parameters_;
  std::unordered_set<const Term*> owners_;  // the Functions that own their first Variable
};

}  // namespace lolac::codegen

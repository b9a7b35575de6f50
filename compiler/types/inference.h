#pragma once

#include "support/diagnostics.h"
#include "types/unifier.h"

namespace lolac::types {

// What an expression is for, as messages put it: {"an argument of", "f"}.
struct Role {
  std::string_view what;
  std::string_view owner;

  std::string text() const;
};

// The state of infer(), shared by the infer_*.cpp files.
//
// Each expression is checked against the type that its place expects, so that an error points at
// the smallest part that is wrong.
class Inference {
 public:
  Inference(Draft& draft, const Sources& sources, Diagnostics& diagnostics);

  void run();

 private:
  using ExprId = typed::ExprId;

  // An expression and what its place asks of it.
  struct Goal {
    ExprId id;
    Span span;
    TermId type;
    Role role;
  };

  // infer.cpp
  void declare_headers();
  void declare_stream(typed::StreamId id);
  void infer_definitions(const std::vector<Definition>& definitions, bool is_top_level);
  void infer_locals(const std::vector<typed::BindingId>& bindings);
  void infer_group(const std::vector<Definition>& group, bool is_top_level);
  void check_definition(typed::BindingId id);
  void check_definition(typed::StreamId id);
  void check_spec(typed::SpecId id);
  bool is_polymorphic(typed::StreamId id) const;
  bool is_function(Definition definition) const;
  Scheme& scheme_of(Definition definition);
  void write_back();

  // infer_expressions.cpp
  void check(ExprId id, TermId expected, Role role);
  TermId infer(ExprId id);
  void check(const typed::Literal& literal, const Goal& goal);
  void check(const typed::Variable& variable, const Goal& goal);
  void check(const typed::StreamName& name, const Goal& goal);
  void check(const typed::Primitive& primitive, const Goal& goal);
  void check(const typed::ForeignName& name, const Goal& goal);
  void check(const typed::ConstructorName& constructor, const Goal& goal);
  void check(const typed::Apply& apply, const Goal& goal);
  void check(const typed::Lambda& lambda, const Goal& goal);
  void check(const typed::Let& let, const Goal& goal);
  void check(const typed::If& choice, const Goal& goal);
  void check(const typed::Match& match, const Goal& goal);
  void check(const typed::ListLiteral& list, const Goal& goal);
  void check_argument_count(const typed::Apply& apply, TermId function);
  void check_misfit(const typed::Lambda& lambda, const Goal& goal);
  void check_mention(Definition definition, const Goal& goal);
  void check_pattern(typed::PatternId id, TermId expected);
  void check_fields(const typed::Pattern::Construct& pattern, typed::PatternId id, TermId expected);
  TermId type_of(const typed::Literal& literal);
  std::optional<std::pair<TermId, TermId>> split_function(TermId type);
  std::string_view name_of(ExprId id) const;

  // infer_streams.cpp
  void check(const typed::Offset& offset, const Goal& goal);
  void check(const typed::Slice& slice, const Goal& goal);
  void check(const typed::Over& over, const Goal& goal);
  void check(const typed::SpecName& name, const Goal& goal);
  void check(const typed::WithTrace& run, const Goal& goal);
  TermId infer_accessed(ExprId target);
  void check_past(ExprId past, TermId key);
  std::optional<std::pair<typed::SpecId, int>> innerspec_call(ExprId id) const;

  // infer_errors.cpp
  bool expect(const Goal& goal, TermId found);
  bool expect(Span span, TermId expected, TermId found, Role role);
  bool require_data(TermId type, Span span, Role role, std::string_view help = {});
  void report_not_a_function(const typed::Apply& apply, size_t accepted, TermId result);
  std::string advice(TermId expected, TermId found) const;
  std::string describe(TermId term);

  Draft& draft_;
  typed::Program& program_;
  const Sources& sources_;
  Diagnostics& diagnostics_;
  Unifier unifier_;
  const TermId bool_, int_, double_, string_, trace_;

  // By the index of their ids.
  std::vector<TermId> expressions_;
  std::vector<TermId> patterns_;
  std::vector<Scheme> bindings_;
  std::vector<Scheme> streams_;  // as curried functions of their parameters
  std::vector<TermId> stream_values_;

  std::unordered_map<typed::SpecId, TermId> spec_results_;
  std::unordered_map<ExprId, std::vector<TermId>> type_arguments_;  // absent for a recursive use
  Span place_;  // what is being worked on, for the errors that are thrown
};

}  // namespace lolac::types

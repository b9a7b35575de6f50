#pragma once

#include <functional>
#include <unordered_map>
#include <unordered_set>

#include "elaborate/meanings.h"
#include "elaborate/partial.h"
#include "ir/phrases.h"

namespace lolac::elaborate {

// Evaluates a specification as far as it can without a trace, leaving a draft of the IR in which
// machines still share their streams. Each group of methods is defined in the file named above it.
class Evaluator {
 public:
  Evaluator(const typed::Program& source, const Sources& sources, ir::Program& draft,
            Spellings& spellings, ir::Phrases* phrases);

  void run(Diagnostics& diagnostics);

 private:
  using Work = std::function<Partial()>;
  using Elements = std::vector<Spine::Element>;

  // A call of a built-in, with its arguments evaluated.
  struct PrimitiveCall {
    const Builtin& builtin;
    std::vector<Partial> arguments;
    std::vector<TypeId> parameter_types;
    TypeId type;
  };

  // The body of a stream that has been asked for.
  struct PendingBody {
    std::function<Partial()> evaluate;
    uint32_t nesting;
    Span site;                    // where it was first asked for
    std::vector<NodeId> assumed;  // there, if its arguments are functions that may rely on it
    std::function<void(ir::Stream&)> add_attributes;
  };

  // How much a recursive function has been unrolled.
  struct Unrolling {
    size_t branching_calls = 0;  // under a test made at run time
    size_t constant_calls = 0;
    bool may_fold = true;
  };

  // expressions.cpp
  Partial evaluate(typed::ExprId id, const Scope& scope);
  Partial evaluate(const typed::Literal& literal, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::Variable& variable, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::Primitive& primitive, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::ForeignName& name, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::ConstructorName& name, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::Apply& apply, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::Lambda& lambda, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::Let& let, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::If& choice, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::ListLiteral& list, const typed::Expr& expr, const Scope& scope);
  NodeId literal(const typed::Literal& literal, TypeId type);
  TypeId resolve(TypeId type, const Scope& scope);
  void spend_step(Span span);
  Span user_span(const typed::Expr& expr) const;
  void note_phrase(const typed::Expr& expr, const Partial& value);

  // scopes.cpp
  Thunk* delay(typed::ExprId expr, const Scope& scope);
  Thunk* ready(Partial value);
  Thunk* forced(Thunk* thunk);
  Partial force(Thunk* thunk);
  Scope bind(Scope scope, typed::BindingId binding, Thunk* thunk);
  Scope define(Scope scope, std::span<const typed::BindingId> bindings);
  Scope instantiate(Scope scope, std::span<const TypeId> parameters,
                    std::span<const TypeId> arguments);
  Thunk* look_up(typed::BindingId binding, const std::vector<TypeId>& type_arguments,
                 const Scope& scope);

  // control.cpp
  NodeId emit(ir::Node node);
  NodeId emit_call(Op op, TypeId type, std::vector<NodeId> operands);
  void oblige(NodeId node);
  [[noreturn]] void diverge(NodeId message);
  Outcome apart(const Work& work);
  Outcome in_branch(const Work& work);
  Partial adopt(const Outcome& outcome);
  NodeId close(Outcome outcome, TypeId type);
  NodeId effects_of(const Outcome& outcome);
  Partial branch(NodeId condition, const Work& then, const Work& otherwise);
  Partial merge(NodeId condition, const Outcome& then, const Outcome& otherwise);
  Partial for_each_choice(const Partial& value, const std::function<Partial(const Partial&)>& use);
  std::optional<NodeId> try_reify(const Partial& value);
  NodeId reify(const Partial& value, TypeId type);
  NodeId boolean(const Partial& value) { return std::get<NodeId>(value); }
  bool is_reifiable(TypeId type);
  void require_reifiable(TypeId type);
  NodeId make_function(std::span<const TypeId> parameters, TypeId result,
                       const std::function<Partial(std::span<const NodeId>)>& body);
  NodeId reify_function(const Partial& function, TypeId type, size_t arity);

  // patterns.cpp
  Partial evaluate(const typed::Match& match, const typed::Expr& expr, const Scope& scope);
  Partial match_from(size_t first, const typed::Match& match, std::span<Thunk* const> subjects,
                     const Scope& scope);
  Partial choose_alternative(std::span<const typed::Match::Alternative> alternatives,
                             const Scope& scope, const Work& fall_through);
  NodeId test(typed::PatternId id, const Partial& subject, Scope& scope);
  NodeId test_list(const typed::Pattern::List& list, const Partial& subject, TypeId type,
                   Scope& scope);
  NodeId has_constructor(const Partial& subject, uint32_t constructor);
  std::optional<Partial> project(const Partial& subject, uint32_t constructor, uint32_t position);
  NodeId without_assumptions(NodeId node);

  // calls.cpp
  Partial callable(Callable function);
  Partial apply(Partial function, std::span<Thunk* const> arguments);
  Partial apply(const Partial& function, std::initializer_list<Partial> arguments);
  bool is_lazy(const Callable& function, size_t parameter) const;
  Partial invoke(const Callable& function);
  Partial enter(const Callable::Closure& closure, std::span<Thunk* const> arguments);
  Partial construct(TypeId type, uint32_t constructor, std::vector<Partial> fields);
  size_t arity_of(TypeId type) const;
  std::pair<std::vector<TypeId>, TypeId> signature(TypeId function, size_t arity);

  // recursion.cpp
  bool is_recursive(typed::BindingId binding);
  Partial call_recursive(const Callable& function);
  std::optional<NodeId> fold_recursion(const Callable& function, const Activation& call);
  Partial expand(const Callable& function, Activation activation);
  Partial make_recursion(const Callable& function, Activation& activation);
  std::optional<size_t> static_size(const Partial& value);

  // primitives.cpp
  NodeId call_foreign(ForeignId id, std::span<const Partial> arguments);
  Partial call_primitive(const PrimitiveCall& call);
  Partial call_on_lists(Op op, TypeId type, std::vector<Partial> arguments,
                        std::vector<TypeId> parameter_types);
  Partial list_view(const PrimitiveCall& call);
  NodeId residual_call(const PrimitiveCall& call);
  std::optional<NodeId> fold(NodeId node);
  Partial loop_over_entries(const PrimitiveCall& call);

  // lists.cpp
  Partial make_list(TypeId type, Elements elements);
  std::optional<Elements> elements_of(const Partial& list, size_t longest_constant);
  std::optional<Partial> rearrange(const PrimitiveCall& call);
  std::optional<Partial> select_element(const PrimitiveCall& call, const Elements& elements);
  std::optional<Partial> cut(const PrimitiveCall& call, Elements elements);
  Partial common_indices(const PrimitiveCall& call);
  Partial sort(const PrimitiveCall& call);
  Partial loop(const PrimitiveCall& call);
  Partial unroll(const PrimitiveCall& call, const Elements& elements);
  Partial search(const PrimitiveCall& call, std::span<const Spine::Element> elements, size_t index);
  void split_choices(const Spine::Element& part, Elements& into);
  NodeId count_present(std::span<const Spine::Element> elements);
  std::optional<Partial> where_present(const Spine::Element& element, const Work& work);

  // streams.cpp
  Partial evaluate(const typed::StreamName& name, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::Offset& offset, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::Slice& slice, const typed::Expr& expr, const Scope& scope);
  Callable stream_function(typed::StreamId id, const Scope& scope,
                           std::span<const TypeId> type_arguments);
  ir::StreamId instantiate_stream(const Callable& function);
  ir::StreamId input_stream(const typed::Stream& declared, ir::Stream stream, const Scope& scope,
                            std::span<const Partial> arguments);
  ir::StreamId add_stream(ir::Stream stream, std::function<Partial()> body);
  ir::StreamId stream_of(NodeId node, std::string name, Span span, typed::ExprId expr,
                         const Scope& scope);
  void add_attributes(ir::Stream& stream, const typed::Stream& declared, const Scope& scope,
                      bool takes_functions);
  NodeId read(ir::StreamId stream);
  NodeId freestanding(const Work& work, TypeId type, std::string_view what, Span span);
  NodeId freestanding(typed::ExprId expr, const Scope& scope, std::string_view what);
  Int checked_offset(Int offset, Span span);

  // static_values.cpp
  std::optional<std::string> static_key(const Partial& value, TypeId type);
  std::optional<NodeId> expansion_of(const Callable& function, TypeId type);
  Partial abstract(const Partial& value, const std::function<NodeId(NodeId)>& replace);
  std::string describe(const Partial& value);
  NodeId canonical(NodeId node);

  // nested.cpp
  Partial evaluate(const typed::SpecName& name, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::WithTrace& with, const typed::Expr& expr, const Scope& scope);
  Partial evaluate(const typed::Over& over, const typed::Expr& expr, const Scope& scope);
  ir::MachineId instance_machine(typed::ExprId stream, const Scope& scope);
  Partial run_spec(const Callable& spec, TypeId result, bool is_optional);
  const SpecInstance& innerspec(const Callable& spec, std::vector<NodeId>& dynamic_arguments);
  bool holds_trace_reader(const Partial& value, TypeId type);
  void define_innerspec(const typed::Spec& declared, SpecInstance& instance);
  ir::FormalId formal(const std::string& role, ir::Formal described);
  bool mentions_range(NodeId node);

  // specification.cpp
  ir::StreamId trigger_stream(const typed::Trigger& trigger, size_t number, const Scope& scope);
  void list_declared_inputs(const Scope& scope, Diagnostics& diagnostics);

  // partition.cpp
  void partition(const typed::Spec::Partition& declared, const Scope& scope,
                 Diagnostics& diagnostics);
  ir::MachineId clause_machine(const std::string& name, typed::ExprId value, const Scope& scope,
                               Diagnostics& diagnostics);
  void complete(std::vector<ir::StreamId> roots, Diagnostics& diagnostics);

  template <class T>
  T* keep(std::deque<T>& arena, T value) {
    return &arena.emplace_back(std::move(value));
  }

  const typed::Program& source_;
  const Sources& sources_;
  ir::Program& draft_;
  ir::Graph& graph_;
  TypeTable& types_;
  ir::Phrases* phrases_;  // null unless they are wanted

  Place place_;
  Obligations obligations_;
  size_t branch_depth_ = 0;  // tests made at run time, and loops, around what is being evaluated
  uint32_t nesting_ = 0;     // instances around it
  std::vector<NodeId> assumed_;  // the Fields that the patterns around it have tested for
  size_t steps_ = 0;
  size_t depth_ = 0;
  size_t copies_ = 1;                   // of it, that the loops being unrolled will make
  size_t folding_effort_ = 10'000'000;  // what is left for all loops over constants

  std::map<std::pair<typed::BindingId, std::vector<TypeId>>, Thunk*> globals_;
  std::map<std::pair<TypeId, const Substitution*>, TypeId> resolved_;
  std::unordered_map<TypeId, bool> reifiable_;
  std::unordered_map<typed::BindingId, bool> recursive_;
  std::unordered_map<const typed::Lambda*, Unrolling> unrollings_;
  std::map<std::string, ir::StreamId> streams_;  // by declaration and static arguments
  std::unordered_map<ir::StreamId, PendingBody> pending_;
  std::unordered_set<ir::StreamId> completed_;
  std::map<std::string, const SpecInstance*> innerspecs_;
  std::map<std::pair<std::string, TypeId>, ir::FormalId> formals_;
  std::map<std::pair<ir::StreamId, ir::FormalId>, ir::MachineId> instance_machines_;
  std::unordered_map<const Callable*, std::optional<NodeId>> expansions_;
  ir::Rewriter canonical_;
  Meanings meanings_;

  std::deque<Structure> structures_;
  std::deque<Spine> spines_;
  std::deque<Callable> callables_;
  std::deque<Choice> choices_;
  std::deque<Thunk> thunks_;
  std::deque<Frame> frames_;
  std::deque<Frame::Definition> definitions_;
  std::deque<Activation> activations_;
  std::deque<Substitution> substitutions_;
  std::deque<SpecInstance> specs_;
};

}  // namespace lolac::elaborate

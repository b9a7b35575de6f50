#pragma once

#include <functional>

#include "types/declared_types.h"
#include "types/locals.h"
#include "types/lower.h"

namespace lolac::types {

// The state of lower(), shared by the lower_*.cpp files.
class Lowering {
 public:
  Lowering(const syntax::Modules& modules, std::span<const PrimitiveSignature> primitives,
           const Sources& sources, Draft& draft, Diagnostics& diagnostics);

  void run();

 private:
  using ExprId = typed::ExprId;
  using PatternId = typed::PatternId;
  using BindingId = typed::BindingId;
  using StreamId = typed::StreamId;
  using Form = decltype(typed::Expr::form);
  using PatternForm = decltype(typed::Pattern::form);
  using Value = std::variant<BindingId, StreamId, typed::SpecId, typed::Primitive, ForeignId>;
  using Clauses = std::vector<const syntax::Clause*>;
  using Qualifiers = std::span<const syntax::Qualifier>;

  // Decides what a pattern's variable binds; nothing makes it a wildcard.
  using Binder = std::function<std::optional<BindingId>(const syntax::Name&)>;

  // One binding of a group of definitions, named but with no value yet.
  struct Member {
    struct Whole {  // the value of a pattern binding
      const syntax::Body* body;
    };
    struct Part {  // one of its variables
      BindingId whole;
      syntax::PatternId pattern;
    };

    BindingId binding;
    std::optional<syntax::Name> name;
    std::variant<Clauses, Whole, Part> source;
    const syntax::Signature* signature = nullptr;
  };

  // A file whose names are declared and whose bodies are yet to be lowered.
  struct Outline {
    std::optional<typed::SpecId> spec;
    std::vector<Member> members;
    std::vector<StreamId> streams;
  };

  // lower_files.cpp
  void declare_primitives();
  Outline declare_file();
  void declare_foreign(const syntax::Foreign& written);
  void declare_spec(Outline& outline, TypeVariables& variables);
  StreamId declare_stream(const syntax::Stream& written, const Outline& outline,
                          TypeVariables variables);
  BindingId declare_parameter(const syntax::Parameter& written, TypeVariables& variables);
  void define_file(const Outline& outline);
  void define_stream(StreamId id, const syntax::Stream& written);
  std::vector<BindingId> open_parameters(const syntax::Header& header,
                                         std::span<const BindingId> parameters);
  void note_primitive(typed::Primitive primitive);

  // lower_definitions.cpp
  std::vector<Member> gather(std::span<const syntax::DefinitionId> definitions);
  bool continues(const Clauses& earlier, const syntax::Clause& clause, bool is_adjacent) const;
  void attach(std::span<const syntax::Signature* const> signatures, std::vector<Member>& members);
  void add_parts(BindingId whole, syntax::PatternId pattern, std::vector<Member>& members);
  std::vector<BindingId> define_all(const std::vector<Member>& members);
  std::vector<BindingId> lower_locals(std::span<const syntax::DefinitionId> definitions);
  void define(const Member& member);
  ExprId lower_part(const syntax::Name& name, const Member::Part& part);
  ExprId lower_function(const Clauses& clauses, const std::string& subject, Span span);
  typed::Match::Clause lower_clause(const syntax::Clause& clause, const typed::Lambda& function,
                                    const std::vector<bool>& is_tested);
  typed::Lambda::Parameter parameter_for(const Clauses& clauses, size_t position);
  ExprId lower_body(const syntax::Body& body, const std::string& subject);
  void lower_alternatives(const syntax::Body& body, typed::Match::Clause& clause);
  typed::Match::Alternative lower_alternative(Qualifiers guards,
                                              const std::function<ExprId()>& result,
                                              std::vector<BindingId>& bindings);
  std::optional<ExprId> lower_guard(const syntax::Condition& guard,
                                    std::vector<BindingId>& bindings);
  std::optional<ExprId> lower_guard(const syntax::LocalDefinitions& guard,
                                    std::vector<BindingId>& bindings);
  std::optional<ExprId> lower_guard(const syntax::Generator& guard,
                                    std::vector<BindingId>& bindings);
  ExprId add_written_match(typed::Match match, Span span);
  void bind_local(const syntax::Name& name, BindingId binding);

  // lower_patterns.cpp
  PatternId lower_pattern(syntax::PatternId id);
  PatternId lower_pattern(syntax::PatternId id, const Binder& bind);
  PatternId lower_pattern(const syntax::Pattern::Construct& pattern, Span span, const Binder& bind);
  PatternId lower_pattern(const syntax::Pattern::Record& pattern, Span span, const Binder& bind);
  std::vector<PatternId> lower_patterns(std::span<const syntax::PatternId> ids, const Binder& bind);
  PatternId construct_pattern(DataConstructor constructor, std::vector<PatternId> fields,
                              Span span);
  PatternId wrong_pattern(std::vector<PatternId> fields, Span span);
  std::vector<PatternId> wildcards(size_t count, Span span);
  void collect_variables(syntax::PatternId id, std::vector<syntax::Name>& variables) const;
  bool is_irrefutable(syntax::PatternId id) const;
  const syntax::Name* plain_variable(syntax::PatternId id) const;

  // lower_records.cpp
  void declare_selectors();
  ExprId selector(DataId data, const syntax::Name& field);
  ExprId lower(const syntax::Record& record, Span span);
  ExprId lower_construction(const syntax::Name& name, const syntax::Record& record, Span span);
  ExprId lower_update(const syntax::Record& record, Span span);
  typed::Match::Clause update_clause(DataConstructor constructor,
                                     const std::map<std::string, BindingId>& changes, Span span);
  std::optional<DataId> updated_type(const syntax::Record& record, Span span);
  std::optional<size_t> find_field(DataConstructor constructor, const syntax::Name& field);
  template <class Content>
  void check_distinct_fields(const std::vector<syntax::Field<Content>>& fields);

  // lower_expressions.cpp
  ExprId lower(syntax::ExprId id);
  std::optional<ExprId> lower(std::optional<syntax::ExprId> id);
  std::vector<ExprId> lower(const std::vector<syntax::ExprId>& ids);
  ExprId lower(const syntax::Literal& literal, Span span);
  ExprId lower(const syntax::Variable& variable, Span span);
  ExprId lower(const syntax::ConstructorName& constructor, Span span);
  ExprId lower(const syntax::TupleConstructor& tuple, Span span);
  ExprId lower(const syntax::Infix& infix, Span span);
  ExprId lower(const syntax::Negate& negate, Span span);
  ExprId lower(const syntax::Lambda& lambda, Span span);
  ExprId lower(const syntax::Let& let, Span span);
  ExprId lower(const syntax::If& choice, Span span);
  ExprId lower(const syntax::Case& choice, Span span);
  ExprId lower(const syntax::Tuple& tuple, Span span);
  ExprId lower(const syntax::List& list, Span span);
  ExprId lower(const syntax::Over& over, Span span);
  ExprId lower(const syntax::WithTrace& run, Span span);
  ExprId lower(const syntax::Annotated& annotated, Span span);
  ExprId lower_right_section(const syntax::Infix& section, Span span);
  ExprId hlola_intdiv(Span span);
  ExprId mention(const Value& value, Span span);
  void depend_on(Definition target, size_t depth);
  const Locals::Local* find_local(const syntax::Name& name) const;
  std::optional<Value> file_level_meaning(const syntax::Name& name) const;
  bool is_prelude_name(syntax::ExprId id, std::string_view name) const;
  bool is_in_prelude(const Value& value) const;
  std::optional<bool> truth_value(const syntax::Name& constructor) const;
  std::optional<DataConstructor> resolve_constructor(const syntax::Name& name);

  // lower_accesses.cpp
  ExprId lower(const syntax::Apply& apply, Span span);
  ExprId lower(const syntax::Access& access, Span span);
  void append_argument(syntax::ExprId argument, std::vector<ExprId>& arguments);
  ExprId apply_access(ExprId target, const syntax::Access& access, Span span);
  std::optional<size_t> missing_stream_arguments(syntax::ExprId function) const;
  const syntax::Access* open_access(syntax::ExprId id) const;
  std::optional<ExprId> list_of_now(const syntax::Access& access);

  // lower_lists.cpp
  ExprId lower(const syntax::Range& range, Span span);
  ExprId lower(const syntax::Comprehension& list, Span span);
  ExprId lower_qualifiers(syntax::ExprId element, Qualifiers qualifiers, Span span);
  ExprId lower_generator(syntax::ExprId element, const syntax::Generator& generator,
                         Qualifiers rest, Span span);
  ExprId for_each_match(syntax::PatternId pattern, const std::function<ExprId()>& body, Span span);

  // lower.cpp: making nodes.
  void check_room(Span span);
  ExprId add(Form form, Span span);
  PatternId add_pattern(PatternForm form, Span span);
  BindingId add_binding(std::string name, Span span, std::optional<ExprId> value = std::nullopt);
  ExprId variable(BindingId binding, Span span);
  ExprId call_prelude(const std::string& name, std::vector<ExprId> arguments, Span span);
  ExprId construct(DataConstructor constructor, std::vector<ExprId> fields, Span span);
  ExprId with_locals(std::vector<BindingId> bindings, ExprId body);
  ExprId annotate(ExprId inner, TypeId type);
  ExprId wrong(Span span, std::vector<ExprId> parts = {});
  TypeId tuple_constructor_type(size_t size);
  TypeId annotation(const syntax::Type& written);
  const syntax::File& file() const { return modules_.all[module_].file; }

  const syntax::Modules& modules_;
  const syntax::Ast& ast_;
  std::span<const PrimitiveSignature> primitives_;
  const Sources& sources_;
  Draft& draft_;
  typed::Program& program_;
  Diagnostics& diagnostics_;

  DeclaredTypes declared_;
  Names<Value> values_;
  std::map<syntax::ModuleId, typed::SpecId> specs_;
  std::set<StreamId> mentioned_streams_;
  std::vector<TypeId> tuple_components_;  // the Variables that all tuple constructors share

  syntax::ModuleId module_;  // the one being lowered
  Locals locals_;
  std::vector<Definition> enclosing_;  // outermost first
};

template <class Content>
void Lowering::check_distinct_fields(const std::vector<syntax::Field<Content>>& fields) {
  std::set<std::string_view> seen;
  for (const auto& [name, value] : fields) {
    if (!seen.insert(name.text).second) {
      diagnostics_.report(Problem::RepeatedField, name.span, name.text);
    }
  }
}

}  // namespace lolac::types

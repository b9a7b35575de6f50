#pragma once

#include "types/draft.h"
#include "types/names.h"

namespace lolac::types {

struct DataConstructor {
  DataId data;
  uint32_t index;
};

// The type variables that a written type may use.
struct TypeVariables {
  std::map<std::string, TypeId> known;
  bool may_introduce = false;
};

// Every file's data types and aliases, and the meaning of a written type.
class DeclaredTypes {
 public:
  // Enters all the declarations into the draft's type table.
  DeclaredTypes(const syntax::Modules& modules, const Sources& sources, Draft& draft,
                Diagnostics& diagnostics);

  // Gives the draft's error_type for any part that it reports.
  TypeId resolve(syntax::ModuleId from, const syntax::Type& written, TypeVariables& variables);

  // Whether a parameter of this type takes streams: `Stream a`, or a list or tuple of them.
  bool takes_streams(syntax::ModuleId from, const syntax::Type& written) const;

  const Names<DataConstructor>& constructors() const { return constructors_; }
  const Names<DataId>& fields() const { return fields_; }
  const Constructor& operator[](DataConstructor constructor) const;
  const syntax::DataType& written(DataId data) const { return *written_[data.index].declaration; }
  syntax::ModuleId home(DataId data) const { return written_[data.index].module; }

  // As a curried function of its fields.
  TypeId type_of(DataConstructor constructor);

 private:
  struct Alias {
    enum class State { Waiting, Expanding, Ready };

    const syntax::Alias* declaration;
    syntax::ModuleId module;
    State state = State::Waiting;
    std::vector<TypeId> parameters;
    TypeId type;
  };
  struct WrittenData {
    const syntax::DataType* declaration;
    syntax::ModuleId module;
  };
  struct Container {
    TypeId type;
    Span span;
  };
  using TypeName = std::variant<DataId, Id<Alias>>;

  void declare(syntax::ModuleId module, const syntax::DataType& written);
  void define(DataId data);
  const Alias& expand(Id<Alias> id);
  TypeVariables parameters_of(const std::vector<syntax::Name>& names,
                              std::span<const TypeId> types);
  std::vector<TypeId> fresh_variables(size_t count);

  TypeId resolve_variable(syntax::ModuleId from, const syntax::Name& name,
                          TypeVariables& variables);
  TypeId resolve_named(syntax::ModuleId from, const syntax::Type& written,
                       std::vector<TypeId> arguments);
  TypeId resolve_built_in(syntax::ModuleId from, const syntax::Type& written,
                          std::vector<TypeId> arguments);
  TypeId apply(Id<Alias> id, const syntax::Type& written, std::span<const TypeId> arguments);
  bool check_arity(const syntax::Type& written, size_t arity);
  bool is_stream_marker(syntax::ModuleId from, const syntax::Type& written) const;

  // declared_checks.cpp
  void check_declarations();
  void check_recursion(const std::vector<DataId>& group);
  void check_unfolding(DataId data);
  void note_if_opaque(const std::vector<DataId>& group);
  bool check_containers();
  bool has_opaque(std::span<const TypeId> parts) const;
  std::vector<TypeId> parts_of_fields(DataId data) const;

  Draft& draft_;
  TypeTable& types_;
  Diagnostics& diagnostics_;
  Names<TypeName> names_;
  Names<DataConstructor> constructors_;
  Names<DataId> fields_;
  Store<Alias> aliases_;
  std::vector<WrittenData> written_;  // by DataId
  std::vector<Container> unchecked_;  // sets and maps met before every declaration was known
  bool is_complete_ = false;
};

}  // namespace lolac::types

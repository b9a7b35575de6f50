#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/id.h"

namespace lolac {

struct Type;
struct DataType;
using TypeId = Id<Type>;
using DataId = Id<DataType>;

// Saved state knows these by their numbers, so a new one goes last.
enum class TypeKind {
  Variable,
  Bool,
  Int,
  Double,
  String,
  List,      // arguments: element
  Set,       // arguments: element
  Map,       // arguments: key, value
  Tuple,     // arguments: the components; none is the unit type
  Data,      // arguments: one per parameter of the declaration
  Function,  // arguments: parameter, result
  Trace,
  Spec,  // a nested specification given all its input; arguments: what it returns
};

// The name of a built-in type such as Int or Set; empty for a kind that is not written as a name.
std::string_view name_of(TypeKind kind);

// "a", "b", ..., "z", "a1", ...
std::string variable_name(size_t number);

struct Type {
  TypeKind kind;
  uint32_t identity = 0;  // which Variable, or the index of the DataId
  std::vector<TypeId> arguments;
  auto operator<=>(const Type&) const = default;
};

struct Constructor {
  std::string name;
  std::vector<TypeId> fields;
  std::vector<std::string> field_names;  // empty unless declared with record syntax
};

struct DataType {
  std::string name;
  std::vector<TypeId> parameters;  // Variables
  std::vector<Constructor> constructors;
};

// From Variables to the types that they stand for.
using Substitution = std::map<TypeId, TypeId>;

// Types are interned: two are equal exactly when their ids are.
class TypeTable {
 public:
  TypeId intern(const Type& type);
  TypeId make(TypeKind kind, std::vector<TypeId> arguments = {});
  TypeId fresh_variable();
  TypeId maybe(TypeId element);
  const Type& operator[](TypeId id) const { return types_[id]; }

  TypeId substitute(TypeId type, const Substitution& substitution);

  // The constructors of a Data type with its arguments filled in; a Tuple has one, unnamed.
  const std::vector<Constructor>& constructors(TypeId type);

  bool is_maybe(TypeId type) const;

  // Whether a value of this type can hold one of `kind`, at any depth.
  bool contains(TypeId type, TypeKind kind);
  // Whether it is a set or a map whose keys may hold 0 or -0, whichever was added first.
  bool may_hold_either_zero(TypeId type);

  // As a user would write it: "Map String (Set Int)".
  std::string show(TypeId type) const;

  Store<DataType> declarations;
  DataId maybe_declaration;  // Nothing is constructor 0, Just is 1

 private:
  Store<Type> types_;
  std::map<Type, TypeId> interned_;
  std::map<TypeId, std::vector<Constructor>> constructors_;
  uint32_t variables_ = 0;
};

}  // namespace lolac

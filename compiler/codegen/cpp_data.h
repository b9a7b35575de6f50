#pragma once

#include "codegen/cpp_types.h"

namespace lolac::codegen {

// The constant data of a monitor: the Shapes that describe its types to the runtime, and the
// tables that its constants need, which are the members of a struct Constants that each monitor has
// one of. Each is defined when it is first asked for.
//
// Shapes are constinit, because a static monitor may run before their turn to be initialised.
class CppData {
 public:
  explicit CppData(CppTypes& types) : types_(types) {}

  std::string shape(TypeId type);
  std::string slot(TypeId type, std::string_view owner, std::string_view member);
  // An expression for code that has a `now`.
  std::string constant(TypeId type, const Value& value);
  // Whether that expression does without `now`.
  bool is_literal(TypeId type, const Value& value);
  bool has_tables() const { return !tables_.empty(); }

  Lines definitions();

 private:
  std::string describe(TypeId type, const std::string& stem);
  std::string describe_variants(TypeId type, const std::string& stem);
  std::string box_shape(const CppTypes::Member& member);
  std::string spell(TypeId type, const Value& value, std::string_view table_owner);
  std::string collection(TypeId type, const Value& value);
  std::string table(TypeId type, const std::string& initializer);

  CppTypes& types_;
  Namer namer_;
  std::map<std::string, std::string> shapes_;  // by C++ type
  std::map<std::string, std::string> tables_;  // by initializer
  Lines shape_declarations_;
  Lines shape_definitions_;
  Lines table_definitions_;
};

}  // namespace lolac::codegen

#pragma once

#include "codegen/cpp_types.h"

namespace lolac::codegen {

// The constant data of a monitor: the Shapes that describe its types to the runtime, and the
// tables that its constants need. Each is defined when it is first asked for.
class CppData {
 public:
  explicit CppData(CppTypes& types) : types_(types) {}

  std::string shape(TypeId type);
  std::string slot(TypeId type, std::string_view owner, std::string_view member);
  std::string constant(TypeId type, const Value& value);

  Lines definitions() &&;

 private:
  std::string describe(TypeId type, const std::string& stem);
  std::string describe_variants(TypeId type, const std::string& stem);
  std::string box_shape(const CppTypes::Member& member);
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

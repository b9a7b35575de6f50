#pragma once

#include "codegen/cpp_types.h"

namespace lolac::codegen {

// Types as the user's C++ has them: std::string, std::vector, plain structs. lola/host.h converts
// between these and a monitor's own. Each data type is noted when it is first asked for.
class HostTypes {
 public:
  // No data type gets one of the `reserved` names.
  explicit HostTypes(CppTypes& types, const std::vector<std::string>& reserved = {});

  std::string name(TypeId type);
  // The declaration of a member, which starts as zero or empty.
  std::string member(TypeId type, std::string_view member_name);

  // Of the data types noted so far.
  Lines declarations() const;
  Lines definitions();
  // What lola/host.h needs to be told about them.
  Lines forms();
  // The names that those three spell.
  std::vector<std::string> spelled_names() const;

 private:
  struct Data {
    std::string name;
    // Enumerators, or the structs of the constructors.
    std::vector<std::string> constructors;
  };

  const std::string& note_data(TypeId type);
  std::string collection_name(TypeId type);
  bool is_plainly_ordered(TypeId key);
  std::vector<std::string> field_names(TypeId type, uint32_t constructor);
  void define(TypeId type, std::set<TypeId>& defined, Lines& out);
  Lines constructor_form(TypeId type, uint32_t constructor);

  CppTypes& types_;
  TypeTable& table_;
  Namer namer_;
  std::map<TypeId, Data> data_;
  std::vector<TypeId> order_;  // each after its parts, as far as recursion allows
};

}  // namespace lolac::codegen

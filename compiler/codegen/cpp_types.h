#pragma once

#include <map>
#include <set>

#include "builtins/value.h"
#include "codegen/lines.h"
#include "codegen/names.h"
#include "support/type.h"

namespace lolac::codegen {

// The C++ form of types. A tuple or a data type becomes a struct; one with several constructors has
// a tag and then the fields of them all, and one with no field at all is an enum. Each is declared
// when it is first asked for.
class CppTypes {
 public:
  struct Member {
    std::string name;
    TypeId type;
    bool is_boxed = false;  // it leads back to the struct that it is in
  };

  explicit CppTypes(TypeTable& types) : table(types) {}

  const std::string& name(TypeId type);
  const Member& member(TypeId type, uint32_t constructor, uint32_t position);
  std::string member_type(const Member& member);

  // Copied as cheaply as it is moved, and compared with C++'s own operators.
  bool is_scalar(TypeId type);

  // Updated in place only through its last handle, so worth moving.
  bool holds_collections(TypeId type);

  std::string construct(TypeId type, uint32_t constructor, std::vector<std::string> fields);
  std::string test(TypeId type, uint32_t constructor, std::string_view subject);

  Lines declarations();

  TypeTable& table;

 private:
  struct Layout {
    std::vector<std::string> tags;
    std::vector<std::vector<Member>> members;  // by constructor
  };

  std::string spell(TypeId type);
  const Layout& layout(TypeId type);
  bool holds_directly(TypeId outer, TypeId inner, std::set<TypeId>& seen);
  std::string tag(TypeId type, uint32_t constructor);
  void define(TypeId type, std::set<TypeId>& defined, Lines& out);

  Namer namer_;
  std::map<TypeId, std::string> names_;
  std::map<TypeId, Layout> layouts_;
  std::vector<TypeId> declared_;
};

// `using Members = ...`, through which the runtime compares and hashes a struct.
std::string members_alias(std::string_view owner, const std::vector<std::string>& members);

}  // namespace lolac::codegen

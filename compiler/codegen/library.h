#pragma once

#include "codegen/host_types.h"
#include "codegen/layout.h"

namespace lolac::codegen {

// What makes a library of a monitor: the types that its user sees, and their way in and out.
class LibraryInterface {
 public:
  // Whether the namespace and the files may be called so.
  static bool can_be_named(std::string_view name);
  // The names in that namespace that are not the specification's.
  static std::vector<std::string> own_names() { return {"Input", "Output", "Monitor"}; }

  LibraryInterface(Unit& unit, HostTypes& host, std::string name);

  std::string header();
  Lines conversions() const;
  Lines constructor(std::string_view program_type, std::string_view program_arguments) const;

 private:
  struct Member {
    ir::InputId input;
    std::string name;
    bool is_read = false;
    bool is_optional = false;  // only kept for the history
  };

  void list_inputs();

  Unit& unit_;
  HostTypes& host_;
  std::string name_;
  std::vector<Member> inputs_;
  std::vector<std::string> outputs_;
  Lines input_members_;
  Lines output_members_;
};

}  // namespace lolac::codegen

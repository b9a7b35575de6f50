#pragma once

#include <map>
#include <set>
#include <unordered_map>

#include "types/classes.h"
#include "types/program.h"

namespace lolac::types {

// Something whose type can be generalised.
using Definition = std::variant<typed::BindingId, typed::StreamId>;

struct Constraint {
  Class of;
  TypeId subject;
  std::optional<TypeId> determined;  // present for a relation
};

struct PrimitiveType {
  std::string_view name;
  TypeId type;
  std::vector<Constraint> constraints;
};

// What lowering hands to inference: the program in its core forms, with only the types that were
// written down. Streams and their parameters hold theirs; the rest are listed here. A Variable in
// one of those stands for some type that is yet to be inferred.
struct Draft {
  typed::Program program;

  // The type of whatever has been reported as wrong. It fits anywhere, so nothing more is said.
  TypeId error_type = program.types.fresh_variable();

  // Every ConstructorName and ForeignName has its type here, as does what could not be resolved.
  std::unordered_map<typed::ExprId, TypeId> annotations;
  std::unordered_multimap<typed::PatternId, TypeId> pattern_annotations;
  std::unordered_map<typed::PatternId, TypeId> pattern_constructors;  // as curried functions
  std::unordered_map<typed::SpecId, TypeId> spec_results;
  std::unordered_map<uint32_t, PrimitiveType> primitives;  // those that are mentioned

  // The variables of innerspecs' first lines. Each is one type throughout the program.
  std::set<TypeId> shared_variables;
  std::set<DataId> opaque_declarations;  // those with a function, a Trace or a Spec inside

  std::vector<Definition> top_level;
  std::map<Definition, std::vector<Definition>> dependencies;

  // What may deserve a warning: the matches that the user wrote, and the streams of the main file
  // that nothing else mentions.
  std::set<typed::ExprId> written_matches;
  std::vector<typed::StreamId> unmentioned_streams;
};

}  // namespace lolac::types

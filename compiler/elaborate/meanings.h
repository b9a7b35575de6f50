#pragma once

// A stream's meaning is a digest of its definition, under which its state is saved. It must stay
// the same for as long as that state can be carried on, so it is taken from what the user wrote:
//   - the names that the user chose do not count, nor do places in the files;
//   - a name from the standard library stands for itself and its @version, whatever defines it;
//   - a private stream there goes by its @state name.
// Only the arguments that the standard library itself computes are digested as IR.

#include <map>
#include <set>
#include <unordered_map>

#include "elaborate/partial.h"
#include "ir/program.h"

namespace lolac::elaborate {

using Meaning = uint64_t;

// Two spellings of one value, such as `succ x` and `x + 1`, share their streams. Both take the
// least of their meanings, so that it does not matter which of them a library reaches first.
struct Spellings {
  std::unordered_map<NodeId, Meaning> least;
  bool has_revised = false;  // a meaning that was already given out
};

class Meanings {
 public:
  // `canonical` gives one node for all that differ only in their places.
  Meanings(const typed::Program& source, const Sources& sources, ir::Program& draft,
           Spellings& spellings, ir::Rewriter& canonical);

  Meaning of_stream(typed::StreamId declared, TypeId type, const std::vector<Meaning>& arguments);
  Meaning of_input(std::string_view field, TypeId type);
  // Of a stream that the compiler makes.
  Meaning of_parts(std::string_view kind, TypeId type, const std::vector<Meaning>& parts);

  // `value` is what the expression, or the thunk, has been evaluated to.
  Meaning of_value(const Partial& value, typed::ExprId expr, const Scope& scope);
  Meaning of_argument(const Partial& value, Thunk& thunk);
  Meaning of_source(typed::ExprId expr, const Scope& scope);

  void name_formal(ir::FormalId formal, std::string_view role);

 private:
  class SourceDigest;
  using Definition = std::variant<typed::BindingId, typed::StreamId, typed::SpecId>;
  using Known = std::unordered_map<NodeId, Meaning>;
  enum class Names { Ignored, Counted };

  bool is_standard(Span span) const { return sources_[span.file].is_standard; }
  bool is_plain(const Partial& value) const;

  Meaning of_definition(Definition root);
  std::optional<Meaning> of_standard_name(Definition definition) const;
  std::string operator_name(const typed::Stream& stream) const;
  Meaning of_thunk(Thunk& thunk);
  Meaning of_partial(const Partial& value, const Scope& scope);
  Meaning of_callable(const Callable& function);
  Meaning of_node(NodeId id, Known& known);
  Meaning of_type(TypeId type, Names names);
  Meaning of_type(TypeId id, Names names, std::vector<DataId>& open);

  const typed::Program& source_;
  const Sources& sources_;
  ir::Program& draft_;
  Spellings& spellings_;
  ir::Rewriter& canonical_;
  ir::Graph& graph_;
  std::set<typed::BindingId> top_level_;  // the bindings that no call can change
  std::map<Definition, Meaning> definitions_;
  std::map<const Frame*, Meaning> locals_;
  std::map<std::pair<TypeId, Names>, Meaning> types_;
  std::map<ir::FormalId, Meaning> formals_;
  Known constants_;
};

}  // namespace lolac::elaborate

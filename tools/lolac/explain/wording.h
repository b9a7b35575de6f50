#pragma once

// What to call nodes, streams and values in front of the user.

#include "explain/explanation.h"
#include "ir/phrases.h"
#include "ir/program.h"
#include "text/strings.h"

namespace lolac::explain {

// The part of a container that matters: a key of a set or a map, or a position in a list.
using Focus = std::optional<Value>;

class Wording {
 public:
  Wording(const ir::Program& program, const Sources& sources, const ir::Phrases& phrases);

  // The whole declaration that a stream comes from.
  Span declaration(ir::StreamId stream) const;

  // Where the node is written, or named, inside `scope`.
  std::optional<Span> phrase_within(ir::NodeId node, Span scope) const;
  std::optional<Span> name_within(ir::NodeId node, Span scope) const;
  // Where it is written: by preference inside the one span, then the other, then anywhere.
  std::optional<Span> phrase(ir::NodeId node, Span scope, Span declaration) const;

  // Such as `(> limit)`.
  bool is_section(Span span) const;

  // On one line, and cut short if it is long.
  std::string text(Span span) const;
  std::string show(TypeId type, const Value& value) const;
  std::string place(ir::StreamId stream) const;  // "path:line"

  // As the user reads it, arguments included. Empty if it is the compiler's or a library's own.
  std::string title(ir::StreamId stream) const;
  // The text that reads it, or its arguments' values if that text stands for several streams.
  std::string mention(ir::StreamId stream, Span span) const;
  // Whether the user gave it its name.
  bool is_declared(ir::StreamId stream) const;
  bool is_standard(ir::StreamId stream) const;
  // The prelude's streams, which need no explanation.
  bool is_primitive(ir::StreamId stream) const;

  // Fills in the verb and the value of a step that has its subject. No value is a fault.
  void state(Step& step, TypeId type, const std::optional<Value>& value, const Focus& focus,
             bool is_past = false) const;

 private:
  std::optional<Span> shortest(ir::NodeId node, bool is_name, std::optional<Span> scope) const;

  const ir::Program& program_;
  ir::Graph& graph_;
  const Sources& sources_;
  const ir::Phrases& phrases_;
  std::unordered_map<ir::StreamId, Span> mentions_;
  std::set<Span> ambiguous_;
};

// Safe for a terminal, and of at most about `longest` characters.
std::string excerpt(std::string_view text, size_t longest);

using lola::quantity;

}  // namespace lolac::explain

// Which nodes get a line, and the forms that have nothing to do with containers.

#include "explain/cause_finder.h"

#include <fmt/format.h>

#include "lola/fault.h"
#include "support/overloaded.h"

namespace lolac::explain {

using ir::NodeId;

CauseFinder::CauseFinder(const Fact& fact, Workspace& workspace)
    : interpret::Evaluation(*fact.recording, fact.instant),
      recording_(*fact.recording),
      workspace_(workspace),
      wording_(workspace.wording),
      program_(fact.recording->world().program),
      stream_(fact.stream),
      declaration_(wording_.declaration(fact.stream)) {
  recording_.event(now_);  // throws if the instant has been forgotten
}

Derivation CauseFinder::of(NodeId root, const Focus& focus) {
  const Use use{&outermost_, declaration_, focus};
  formula_ = branch_taken(root, use);
  Derivation derivation;
  add(root, use, derivation.causes);
  // A stream or a name would only be repeated by the next line.
  const auto* read = graph_[*formula_].as<ir::Read>();
  const bool is_name =
      (read != nullptr && program_.streams[read->stream].as<ir::Over>() == nullptr) ||
      wording_.name_within(*formula_, declaration_);
  const std::optional<Span> phrase = wording_.phrase(*formula_, declaration_, declaration_);
  if (phrase && !is_name) derivation.formula = wording_.text(*phrase);
  return derivation;
}

Causes CauseFinder::of_operand(NodeId operand) {
  Causes causes;
  add(operand, Use{&outermost_, declaration_}.compared(), causes);
  return causes;
}

Value CauseFinder::observe(NodeId id, Frame& frame) {
  observed_.insert(id);
  return interpret::Evaluation::observe(id, frame);
}

std::optional<Value> CauseFinder::outcome(NodeId id, const Use& use) try {
  return value(id, *use.frame);
} catch (const lola::Fault&) {
  return std::nullopt;
}

// Goes down through the user's `if`, `case` and guards, which have no phrase of their own.
NodeId CauseFinder::branch_taken(NodeId id, const Use& use) {
  const ir::Node& node = graph_[id];
  if (wording_.phrase(id, use.scope, declaration_)) return id;
  if (node.as<ir::Sequence>() != nullptr) return branch_taken(node.operands.back(), use);
  if (node.as<ir::If>() == nullptr) return id;
  const std::optional<Value> condition = outcome(node.operands[0], use);
  return condition ? branch_taken(node.operands[condition->as<bool>() ? 1 : 2], use) : id;
}

void CauseFinder::add(NodeId id, const Use& use, Causes& out) {
  const std::optional<Span> name = wording_.name_within(id, use.scope);
  const bool is_constant = graph_.value_of(id) != nullptr;
  if (is_constant && !(name && use.is_compared)) return;
  const Frame* frame = graph_.facts(id).is_closed() ? nullptr : use.frame;
  const auto part = use.focus ? std::optional(use.focus->hash()) : std::nullopt;
  if (!added_.emplace(id, frame, part).second) return;

  const std::optional<Value> result = outcome(id, use);
  const std::optional<Span> phrase = wording_.phrase(id, use.scope, declaration_);
  const Use inside{use.frame, phrase.value_or(name ? declaration_ : use.scope), use.focus};
  Causes parts;
  add_parts(id, inside, parts);

  const auto* read = graph_[id].as<ir::Read>();
  if (name && read != nullptr && parts.size() == 1 && parts[0].fact &&
      parts[0].fact->stream == read->stream) {
    parts[0].step.subject = wording_.text(*name);
    return out.push_back(std::move(parts[0]));
  }
  const bool has_line = name || (phrase && deserves_line(id, *phrase, use, parts));
  if (!has_line || graph_.kind_of(id) == TypeKind::Trace) {
    std::ranges::move(parts, std::back_inserter(out));
    return;
  }
  Step step{.subject = wording_.text(name ? *name : *phrase)};
  wording_.state(step, graph_.type_of(id), result, use.focus);
  if (name && !is_constant) {
    const auto formula = wording_.phrase(branch_taken(id, inside), inside.scope, declaration_);
    if (formula) step.formula = wording_.text(*formula);
  }
  out.push_back({.step = std::move(step), .causes = std::move(parts), .is_constant = is_constant});
}

// A test does, what it compares, and the innermost thing that fails. `&&`, `||` and `not` do not.
bool CauseFinder::deserves_line(NodeId id, Span phrase, const Use& use, const Causes& parts) {
  const ir::Node& node = graph_[id];
  if (id == formula_ || node.as<ir::Read>() != nullptr) return false;
  if (!outcome(id, use)) {
    return std::ranges::none_of(parts, [](const Cause& part) {
      return part.fact ? !part.fact->value() : part.step.verb == "fails";
    });
  }
  if (graph_.kind_of(id) != TypeKind::Bool)
    return use.is_compared && node.as<ir::Construct>() == nullptr;
  // The value that was tested will say as much.
  const auto is_constant = [&](NodeId operand) { return graph_.value_of(operand) != nullptr; };
  const bool is_match = node.calls(Op::Equal) && std::ranges::any_of(node.operands, is_constant) &&
                        outcome(id, use)->as<bool>();
  if (is_match || node.as<ir::Is>() != nullptr ||
      (wording_.is_section(phrase) && use.frame == &outermost_))
    return false;
  const bool is_connective = node.as<ir::If>() != nullptr || node.calls(Op::Not);
  return !is_connective || !(wording_.phrase_within(node.operands[0], phrase) ||
                             wording_.name_within(node.operands[0], phrase));
}

void CauseFinder::add_parts(NodeId id, const Use& use, Causes& out) {
  const ir::Node& node = graph_[id];
  const Overloaded add_form{
      [&](const ir::If&) { add_choice(id, use, out); },
      [&](const ir::Read&) { add_read(id, use, out); },
      [&](const ir::Slice&) { add_slice(id, use, out); },
      [&](const ir::RunSpec&) { add_innerspec(id, use, out); },
      [&](const ir::Once&) { add_parts(graph_[node.operands[0]].operands.back(), use, out); },
      [&](const AnyOf<ir::Constant, ir::Parameter, ir::Variable, ir::Call, ir::ForeignCall,
                      ir::Construct, ir::Field, ir::Is, ir::Sequence, ir::Function, ir::Recursion,
                      ir::Recur, ir::Tally> auto&) { add_strict(id, use, out); },
  };
  std::visit(add_form, node.form);
}

// A node that needs all its operands.
void CauseFinder::add_strict(NodeId id, const Use& use, Causes& out) {
  const ir::Node& node = graph_[id];
  for (const NodeId operand : node.operands) {
    if (!outcome(operand, use)) return add(operand, use.whole(), out);
  }
  if (node.as<ir::Sequence>() != nullptr) return add(node.operands.back(), use, out);
  if (node.as<ir::Construct>() != nullptr && use.focus) {
    return add(node.operands[use.focus->as<Int>()], use.whole(), out);
  }
  if (node.as<ir::Call>() == nullptr || !add_container_call(id, use, out))
    add_operands(id, use, out);
}

void CauseFinder::add_choice(NodeId id, const Use& use, Causes& out) {
  const std::vector<NodeId>& operands = graph_[id].operands;
  const std::optional<Value> condition = outcome(operands[0], use);
  if (!condition) return add(operands[0], use.whole(), out);
  const NodeId taken = operands[condition->as<bool>() ? 1 : 2];
  const NodeId other = operands[condition->as<bool>() ? 2 : 1];
  // In `a && b` with b False, a decided nothing.
  const std::optional<Value> result = outcome(taken, use);
  const bool is_idle = result && result->is<bool>() && graph_.is_boolean(other, result->as<bool>());
  if (!is_idle) add(operands[0], use.whole(), out);
  add(taken, use, out);
}

void CauseFinder::add_read(NodeId id, const Use& use, Causes& out) {
  const ir::Read& read = *graph_[id].as<ir::Read>();
  const ir::Stream& stream = program_.streams[read.stream];
  const std::optional<Span> phrase = wording_.phrase(id, use.scope, declaration_);
  Step step{.subject =
                phrase ? wording_.mention(read.stream, *phrase) : wording_.title(read.stream)};
  // A position means nothing at the other instants of a list.
  const Fact fact{&recording_, read.stream, now_ + read.offset,
                  graph_.kind_of(id) == TypeKind::List ? std::nullopt : use.focus};

  if (!recording_.reaches(fact.instant)) {
    if (!phrase) return add(graph_[id].operands[0], use, out);
    wording_.state(step, stream.type, outcome(id, use), fact.focus);
    step.remark =
        fmt::format("by default, {}", read.offset < 0 ? "before the start" : "past the end");
    add(graph_[id].operands[0], use, out.emplace_back(Cause{std::move(step)}).causes);
  } else if (wording_.is_primitive(read.stream)) {
    if (!wording_.phrase_within(id, use.scope)) return;
    wording_.state(step, stream.type, outcome(id, use), std::nullopt);
    out.push_back({std::move(step)});
  } else if (stream.as<ir::Over>() != nullptr) {
    std::ranges::move(derive(fact, workspace_).causes, std::back_inserter(out));
  } else {
    out.push_back({std::move(step), fact});
  }
}

void CauseFinder::add_slice(NodeId id, const Use& use, Causes& out) {
  const NodeId length = graph_[id].operands[0];
  const ir::StreamId stream = graph_[id].as<ir::Slice>()->stream;
  std::string title = wording_.title(stream);
  if (title.empty() && !wording_.is_standard(stream_)) title = "the element";
  const auto add_one = [&](Int position) {
    out.push_back({{.subject = title}, Fact{&recording_, stream, now_ + position}});
  };
  if (use.focus) return add_one(use.focus->as<Int>());
  add(length, use.whole(), out);
  const std::optional<Value> elements = outcome(id, use);
  if (!elements) {
    if (!outcome(length, use)) return;
    Int position = 0;
    while (Fact{&recording_, stream, now_ + position}.value()) ++position;
    return add_one(position);
  }
  const size_t count = count_of(*elements), shown = std::min(count, workspace_.limits.width);
  for (size_t position = 0; position < shown; ++position) add_one(position);
  if (shown < count) out.push_back({omission(count - shown, "more instant")});
}

void CauseFinder::add_operands(NodeId id, const Use& use, Causes& out) {
  const ir::Node& node = graph_[id];
  const bool is_loop = std::ranges::any_of(
      node.operands, [&](NodeId operand) { return graph_[operand].as<ir::Function>() != nullptr; });
  const bool compares = node.as<ir::Call>() != nullptr && !is_loop &&
                        (graph_.kind_of(id) == TypeKind::Bool || !outcome(id, use));
  for (const NodeId operand : node.operands) {
    if (node.calls(Op::Attempt)) {
      add(graph_[operand].operands.back(), use.whole(), out);
    } else if (graph_[operand].as<ir::Function>() != nullptr) {
      add_captures(operand, use, out);
    } else {
      add(operand, compares ? use.compared() : use.whole(), out);
    }
  }
}

// What the calls of a function needed from outside it.
void CauseFinder::add_captures(NodeId function, const Use& use, Causes& out) {
  std::set<NodeId> seen;
  const auto enter = [&](const auto& self, NodeId id) -> void {
    if (!seen.insert(id).second) return;
    if (!graph_.facts(id).is_closed() || graph_[id].as<ir::Function>() != nullptr) {
      for (const NodeId operand : graph_[id].operands) self(self, operand);
    } else if (outermost_.known.contains(id) || observed_.contains(id)) {
      add(id, use.whole(), out);
    }
  };
  enter(enter, function);
}

}  // namespace lolac::explain

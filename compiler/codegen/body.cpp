// Evaluation order, sharing and control flow.
//
// Expressions are kept pending for as long as possible, and given a name only when they are shared,
// when C++'s unspecified order of operands could show, or when a line would grow too long.

#include "codegen/body.h"

#include <algorithm>

#include "support/overloaded.h"

namespace lolac::codegen {
namespace {

using namespace ir;

constexpr size_t kLongestOperand = 100;
constexpr int kCheapOperations = 12;
constexpr int kSearchBudget = 400;

// The path in a site must not decide how code is laid out.
size_t length_without_literals(std::string_view text) {
  size_t length = 0;
  bool is_quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    is_quoted ^= text[i] == '"';
    length += is_quoted ? 0 : 1;
    i += text[i] == '\\' ? 1 : 0;
  }
  return length;
}

}  // namespace

BodyEmitter::BodyEmitter(MachineLayout& layout, StreamId stream, Mode mode,
                         std::optional<NodeId> root)
    : layout_(layout),
      unit_(layout.unit),
      graph_(unit_.graph),
      id_(stream),
      stream_(unit_.program.streams[stream]),
      mode_(mode),
      is_free_([this](NodeId id) { return is_free(id); }),
      placement_(graph_, root ? std::vector{*root} : stream_.roots(), is_free_) {}

Lines BodyEmitter::emit() && {
  if (mode_ == Mode::OnDemand && traits_of(stream_).has_state)
    lines_.add("if (now.instant > 1) {}_at(now - 1);", layout_.stem(id_));
  std::visit([&](const auto& definition) { define(definition); }, stream_.definition);
  locals_.resolve(lines_);
  return std::move(lines_);
}

void BodyEmitter::define(const Equation& /*equation*/) {
  if (stream_.change != Change::Holds) return finish(*placement_.roots()[0]);
  held_ = {.text = layout_.current(id_), .type = stream_.type};
  if (unit_.types.holds_collections(stream_.type)) held_.variable = locals_.declare(held_.text);
  finish(*placement_.roots()[0], Ending::Update);
}

void BodyEmitter::define(InputId /*input*/) { throw std::logic_error("an input has no function"); }

bool BodyEmitter::is_held(NodeId id) const {
  const auto* read = graph_[id].as<Read>();
  return read != nullptr && read->stream == id_ && stream_.change == Change::Holds;
}

bool BodyEmitter::is_free(NodeId id) const {
  const Node& node = graph_[id];
  if (is_held(id)) return true;
  if (const auto* read = node.as<Read>()) {
    return read->offset == 0 && (mode_ == Mode::OnDemand ||
                                 layout_.access(read->stream) != MachineLayout::Access::Called);
  }
  // Left unnamed, `if reset then empty else previous` still shows the path on which nothing
  // changes.
  if (node.as<If>() != nullptr && (is_held(node.operands[1]) || is_held(node.operands[2]))) {
    return std::ranges::all_of(
        node.operands, [&](NodeId part) { return is_held(part) || graph_[part].operands.empty(); });
  }
  return node.operands.empty() || node.as<Field>() != nullptr || node.as<Is>() != nullptr;
}

BodyEmitter::Code BodyEmitter::value(Term& term) {
  if (const auto known = known_.find(&term); known != known_.end()) return known->second;
  Code code = compute(term);
  if (term.is_shared) return known_[&term] = named(std::move(code));
  return length_without_literals(code.text) > kLongestOperand &&
                 graph_[term.node].as<Function>() == nullptr
             ? named(std::move(code))
             : code;
}

BodyEmitter::Code BodyEmitter::compute(Term& term) {
  Code code =
      std::visit([&](const auto& form) { return compute(form, term); }, graph_[term.node].form);
  code.type = graph_.type_of(term.node);
  return code;
}

BodyEmitter::Code BodyEmitter::named(Code code, std::string_view kind) {
  if (code.variable != nullptr) return code;
  const std::string name = locals_.fresh_name(kind);
  const bool is_scalar = unit_.types.is_scalar(code.type);
  lines_.add("{}{} {} = {};", is_scalar ? "const " : "", unit_.types.name(code.type), name,
             code.text);
  return {.text = name, .type = code.type, .variable = is_scalar ? nullptr : locals_.declare(name)};
}

// Uses an expression, as a part of another if there is one.
std::string BodyEmitter::text(Code& code, Code* within, bool may_move) {
  const bool is_variable = code.variable != nullptr;
  if (within != nullptr) {
    within->faults |= code.faults;
    within->borrows |= code.borrows || is_variable;
    within->moves |= code.moves || (is_variable && may_move);
  }
  return is_variable ? locals_.use(*code.variable, may_move) : code.text;
}

std::string BodyEmitter::operand(Code& code, Code* within) {
  return code.is_compound ? "(" + text(code, within) + ")" : text(code, within);
}

BodyEmitter::Prepared BodyEmitter::aside(const std::function<Code()>& work) {
  Lines outer = std::exchange(lines_, {});
  Code code = work();
  return {std::exchange(lines_, std::move(outer)), std::move(code)};
}

// Emits what `later` needs, having first evaluated the pending expressions that it could disturb.
void BodyEmitter::then(std::span<Code> earlier, Prepared& later) {
  const bool has_statements = !later.lines.empty();
  for (Code& code : earlier) {
    if ((code.faults && (has_statements || later.code.faults)) ||
        (code.borrows && (has_statements || later.code.moves))) {
      code = named(std::move(code));
    }
  }
  lines_.append(std::move(later.lines));
}

std::vector<BodyEmitter::Code> BodyEmitter::values(std::span<Term* const> terms) {
  std::vector<Code> codes;
  // Functions go last, since they are evaluated after the other operands.
  codes.resize(terms.size());
  for (const bool is_function_turn : {false, true}) {
    for (size_t i = 0; i < terms.size(); ++i) {
      if ((graph_[terms[i]->node].as<Function>() != nullptr) != is_function_turn) continue;
      Prepared next = aside([&] { return value(*terms[i]); });
      then(codes, next);
      codes[i] = std::move(next.code);
    }
  }
  return codes;
}

// Defines the shared terms of `owner`'s block that the deferred terms reach, ahead of the branches
// or the lambda in which those will stand.
void BodyEmitter::prepare(const Term& owner, std::span<Term* const> deferred) {
  std::vector<Term*>& waiting = owner.block->shared;
  std::erase_if(waiting, [&](const Term* term) { return known_.contains(term); });
  if (waiting.empty()) return;
  std::unordered_set<const Term*> seen;
  const auto visit = [&](const auto& self, Term* term) -> void {
    if (known_.contains(term) || !seen.insert(term).second) return;
    if (term->is_shared && term->block == owner.block) return define_early(*term, owner);
    for (Term* part : term->operands) self(self, part);
  };
  for (Term* term : deferred) visit(visit, term);
}

void BodyEmitter::define_early(Term& term, const Term& owner) {
  int cheap_budget = kCheapOperations, safe_budget = kSearchBudget, need_budget = kSearchBudget;
  if (is_safe(term, cheap_budget, true) ||
      (is_needed(term, owner, need_budget) && is_safe(term, safe_budget, false))) {
    value(term);
    return;
  }
  prepare(term, term.operands);
  const std::string name = locals_.fresh_name("lazy");
  lines_.block(fmt::format("lola::Lazy {}([&]() -> {}", name, type_name(term.node)),
               function_body(term), ");");
  known_[&term] = {.text = name + "()", .type = graph_.type_of(term.node), .faults = true};
}

// Whether evaluating a term ahead of need can do no harm.
bool BodyEmitter::is_safe(const Term& term, int& budget, bool must_be_cheap) const {
  if (const auto known = known_.find(&term); known != known_.end()) return !known->second.faults;
  const Node& node = graph_[term.node];
  if (!node.operands.empty() && --budget < 0) return false;
  const Overloaded is_safe_form{
      [&](const Read& read) {
        const bool is_computed =
            mode_ == Mode::OnDemand
                ? layout_.is_computed_on_demand(read.stream)
                : read.offset == 0 && !layout_.is_computed_in_order(read.stream);
        return read.offset <= 0 && !read.may_fault &&
               !(is_computed && (must_be_cheap || mode_ == Mode::OnDemand));
      },
      [&](const Call&) {
        return !call_faults(graph_, node) && !node.calls(Op::Element) &&
               (!must_be_cheap || is_cheap_call(graph_, node));
      },
      [&](const Field& field) {
        return !unit_.types
                    .member(graph_.type_of(node.operands[0]), field.constructor, field.position)
                    .is_boxed;
      },
      [&](const Function&) { return !must_be_cheap; },
      [](const AnyOf<Slice, RunSpec, Once, Recur, ForeignCall> auto&) { return false; },
      [](const AnyOf<Constant, Parameter, Variable, If, Construct, Is, Sequence, Recursion,
                     Tally> auto&) { return true; },
  };
  if (!std::visit(is_safe_form, node.form)) return false;
  return std::ranges::all_of(
      term.operands, [&](const Term* part) { return is_safe(*part, budget, must_be_cheap); });
}

// Whether evaluating `by` evaluates the term, whichever branches it takes.
bool BodyEmitter::is_needed(const Term& term, const Term& by, int& budget) const {
  if (&term == &by) return true;
  if (--budget < 0) return false;
  const auto needs = [&](size_t position) {
    return is_needed(term, *by.operands[position], budget);
  };
  if (graph_[by.node].as<If>() != nullptr) return needs(0) || (needs(1) && needs(2));
  for (size_t i = 0; i < by.operands.size(); ++i) {
    if (is_strict_in(graph_, by, i) && needs(i)) return true;
  }
  return false;
}

// A conditional expression if both branches are expressions, else an `if` that sets a variable.
BodyEmitter::Code BodyEmitter::choice(Term& term, Code condition,
                                      const std::function<Code()>& then_branch, Term& otherwise) {
  const Node& node = graph_[term.node];
  Code whole{.type = node.type, .is_compound = true};
  const std::string test = operand(condition, &whole);
  const auto branch = [&](const std::function<Code()>& work) {
    const Locals::Entered scope(locals_, &term);
    Prepared prepared = aside(work);
    prepared.code.text = text(prepared.code, &whole, true);
    prepared.code.variable = nullptr;
    return prepared;
  };
  Prepared yes = branch(then_branch);
  Prepared no = branch([&] { return value(otherwise); });
  if (yes.lines.empty() && no.lines.empty()) {
    const std::string first = operand(yes.code, nullptr), second = operand(no.code, nullptr);
    whole.text = second == "false" ? test + " && " + first
                 : first == "true" ? test + " || " + second
                                   : fmt::format("{} ? {} : {}", test, first, second);
    return whole;
  }
  const std::string name = locals_.fresh_name("value");
  yes.lines.add("{} = {};", name, yes.code.text);
  no.lines.add("{} = {};", name, no.code.text);
  lines_.add("{} {}{{}};", type_name(term.node), name);
  lines_.add("if ({}) {{", condition.text);
  lines_.append(std::move(yes.lines), 1);
  lines_.block("} else", std::move(no.lines));
  return {.text = name,
          .variable = unit_.types.is_scalar(node.type) ? nullptr : locals_.declare(name)};
}

void BodyEmitter::update_held(Code code) {
  if (code.text == held_.text) {
    text(code, nullptr);
    lines_.add("return false;");
  } else if (held_.variable == nullptr) {
    lines_.add("return lola::assign({}, {});", held_.text, text(code, nullptr));
  } else {
    // The old value may have been moved from, so there is nothing to compare with.
    lines_.add("return lola::replace({}, {});", held_.text, text(code, nullptr, true));
  }
}

// Ends the function with the value of a term, in each branch if it is a choice.
void BodyEmitter::finish(Term& term, Ending ending) {
  const Node& node = graph_[term.node];
  const bool is_logic = node.as<If>() != nullptr && (graph_.is_boolean(node.operands[1], true) ||
                                                     graph_.is_boolean(node.operands[2], false));
  if (node.as<Sequence>() != nullptr && !known_.contains(&term)) {
    run_effects(term);
    return finish(*term.operands.back(), ending);
  }
  if (node.as<If>() == nullptr || is_logic || known_.contains(&term)) {
    Code code = known_.contains(&term) ? value(term) : compute(term);
    return ending == Ending::Update ? update_held(code)
                                    : lines_.add("return {};", text(code, nullptr));
  }
  Code condition = value(*term.operands[0]);
  Prepared early =
      aside([&] { return prepare(term, std::span(term.operands).subspan(1)), Code{}; });
  then({&condition, 1}, early);
  const auto branch = [&](Term& result) {
    const Locals::Entered scope(locals_, &term);
    return aside([&] { return finish(result, ending), Code{}; }).lines;
  };
  lines_.block(fmt::format("if ({})", condition.text), branch(*term.operands[1]));
  lines_.append(branch(*term.operands[2]));
}

void BodyEmitter::run_effects(Term& sequence) {
  for (Term* effect : std::span(sequence.operands).first(sequence.operands.size() - 1)) {
    const Code code = value(*effect);
    if (code.faults) lines_.add("static_cast<void>({});", code.text);
  }
}

Lines BodyEmitter::function_body(Term& result) {
  const Locals::Entered scope(locals_, nullptr);
  return aside([&] { return finish(result), Code{}; }).lines;
}

}  // namespace lolac::codegen

// Looks for a value that no clause matches, by splitting on one column of patterns at a time.

#include "types/coverage.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "types/limits.h"

namespace lolac::types {
namespace {

// A pattern seen as a constructor with fields. Bool has two constructors and a list has `[]` and
// `:`; any other literal is one of endlessly many.
struct Cell {
  std::optional<typed::PatternId> pattern;  // nothing matches everything
  size_t skipped = 0;                       // the elements of a list pattern already dealt with
};
using Row = std::vector<Cell>;             // its first column last
using Example = std::vector<std::string>;  // likewise

struct Variant {
  std::string name;
  size_t arity;
};

struct OutOfSteps {};

class Coverage {
 public:
  explicit Coverage(const typed::Program& program) : program_(program) {}

  // One value per column that together match no row.
  std::optional<Example> uncovered(std::vector<Row> rows, size_t width) {
    steps_ += 1 + rows.size() * (1 + width / kCellsPerStep);
    if (steps_ > kMostCoverageSteps) throw OutOfSteps();
    if (rows.empty()) return Example(width, "_");
    if (std::ranges::all_of(rows.front(), [&](Cell cell) { return !normalised(cell).pattern; })) {
      return std::nullopt;
    }

    std::vector<Row> open_rows;  // those that match anything in the first column
    std::map<uint32_t, std::vector<Row>> by_variant;
    std::vector<Variant> variants;
    for (Row& row : rows) {
      const Cell cell = normalised(row.back());
      row.pop_back();
      if (!cell.pattern) {
        open_rows.push_back(std::move(row));
      } else if (const std::optional<uint32_t> variant = open(cell, row)) {
        if (variants.empty()) variants = variants_of(program_.patterns[*cell.pattern].type);
        by_variant[*variant].push_back(std::move(row));
      }
    }

    if (variants.empty() || by_variant.size() < variants.size()) {
      std::optional<Example> example = uncovered(std::move(open_rows), width - 1);
      if (example) example->push_back(missing_variant(variants, by_variant));
      return example;
    }
    for (auto& [index, matching] : by_variant) {
      const Variant& variant = variants[index];
      for (const Row& row : open_rows) {
        matching.push_back(row);
        matching.back().resize(row.size() + variant.arity);
      }
      if (auto example = uncovered(std::move(matching), width - 1 + variant.arity)) {
        const Example fields(example->rbegin(), example->rbegin() + variant.arity);
        example->resize(width - 1);
        example->push_back(spelled(variant, fields));
        return example;
      }
    }
    return std::nullopt;
  }

 private:
  static constexpr size_t kCellsPerStep = 16;

  // Looks through names, and through the tail of a list whose elements are all dealt with.
  Cell normalised(Cell cell) const {
    if (!cell.pattern) return cell;
    const auto& form = program_.patterns[*cell.pattern].form;
    if (std::holds_alternative<typed::Pattern::Wildcard>(form)) return {};
    if (const auto* bind = std::get_if<typed::Pattern::Bind>(&form))
      return normalised({bind->inner});
    const auto* list = std::get_if<typed::Pattern::List>(&form);
    const bool is_tail = list != nullptr && list->tail && cell.skipped == list->elements.size();
    return is_tail ? normalised({list->tail}) : cell;
  }

  // Gives the cell's variant and adds its fields to the row; nothing for a number or a string.
  std::optional<uint32_t> open(Cell cell, Row& row) const {
    const auto& form = program_.patterns[*cell.pattern].form;
    if (const auto* construct = std::get_if<typed::Pattern::Construct>(&form)) {
      for (auto field = construct->fields.rbegin(); field != construct->fields.rend(); ++field) {
        row.push_back({*field});
      }
      return construct->constructor;
    }
    if (const auto* list = std::get_if<typed::Pattern::List>(&form)) {
      if (cell.skipped == list->elements.size()) return 0;
      row.push_back({cell.pattern, cell.skipped + 1});
      row.push_back({list->elements[cell.skipped]});
      return 1;
    }
    const auto* truth = std::get_if<bool>(&std::get<typed::Literal>(form));
    return truth != nullptr ? std::optional<uint32_t>(*truth) : std::nullopt;
  }

  std::vector<Variant> variants_of(TypeId id) const {
    const Type& type = program_.types[id];
    if (type.kind == TypeKind::Bool) return {{"False", 0}, {"True", 0}};
    if (type.kind == TypeKind::List) return {{"[]", 0}, {":", 2}};
    if (type.kind == TypeKind::Tuple) return {{"", type.arguments.size()}};
    std::vector<Variant> variants;
    for (const Constructor& one : program_.types.declarations[{type.identity}].constructors) {
      variants.push_back({one.name, one.fields.size()});
    }
    return variants;
  }

  static std::string missing_variant(const std::vector<Variant>& variants,
                                     const std::map<uint32_t, std::vector<Row>>& present) {
    for (uint32_t index = 0; index < variants.size(); ++index) {
      if (!present.contains(index)) {
        return spelled(variants[index], Example(variants[index].arity, "_"));
      }
    }
    return "_";
  }

  static std::string spelled(const Variant& variant, const Example& fields) {
    if (variant.name.empty()) return fmt::format("({})", fmt::join(fields, ", "));
    if (variant.name == ":") return fmt::format("({} : {})", fields[0], fields[1]);
    if (fields.empty()) return variant.name;
    return fmt::format("({} {})", variant.name, fmt::join(fields, " "));
  }

  const typed::Program& program_;
  size_t steps_ = 0;
};

std::vector<Row> unguarded_rows(const typed::Match& match) {
  std::vector<Row> rows;
  for (const typed::Match::Clause& clause : match.clauses) {
    if (clause.alternatives.back().guard) continue;
    Row& row = rows.emplace_back();
    for (auto at = clause.patterns.rbegin(); at != clause.patterns.rend(); ++at)
      row.push_back({*at});
  }
  return rows;
}

Diagnostic warning_for(const typed::Match& match, Span span, const Example& example) {
  const bool is_specific = std::ranges::count(example, "_") != std::ssize(example);
  const bool has_guards = std::ranges::any_of(match.clauses, [](const auto& clause) {
    return clause.alternatives.back().guard.has_value();
  });
  const std::string missed =
      is_specific ? fmt::format("{}", fmt::join(example.rbegin(), example.rend(), " "))
                  : "every value";
  return diagnose(Problem::NotExhaustive, span, missed)
      .help(has_guards && !is_specific ? "end the guards with 'otherwise'"
                                       : "a value that nothing matches is a run-time fault");
}

}  // namespace

void check_coverage(Draft& draft, Diagnostics& diagnostics) {
  for (const typed::ExprId id : draft.program.expressions.ids()) {
    typed::Expr& expr = draft.program.expressions[id];
    auto* match = std::get_if<typed::Match>(&expr.form);
    if (match == nullptr) continue;
    try {
      const std::optional<Example> example =
          Coverage(draft.program).uncovered(unguarded_rows(*match), match->subjects.size());
      match->is_exhaustive = !example;
      if (example && draft.written_matches.contains(id)) {
        diagnostics.add(warning_for(*match, expr.span, *example));
      }
    } catch (const OutOfSteps&) {
      match->is_exhaustive = false;
    }
  }
}

}  // namespace lolac::types

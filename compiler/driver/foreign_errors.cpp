#include "driver/foreign_errors.h"

#include <algorithm>

#include "codegen/foreign.h"

namespace lolac::driver {
namespace {

using codegen::Check;

constexpr size_t kNowhere = std::string_view::npos;
constexpr size_t kLongestQuotation = 300;

bool has(std::string_view text, std::string_view part) { return text.find(part) != kNowhere; }

// The first line that has `part`; empty if none does.
std::string_view line_with(std::string_view log, std::string_view part) {
  const size_t at = log.find(part);
  if (at == kNowhere) return {};
  log.remove_prefix(log.rfind('\n', at) + 1);
  return log.substr(0, log.find('\n'));
}

std::string_view after(std::string_view text, std::string_view part) {
  return has(text, part) ? text.substr(text.find(part) + part.size()) : std::string_view();
}

std::string shortened(std::string_view text) {
  return text.size() <= kLongestQuotation ? std::string(text)
                                          : fmt::format("{}...", text.substr(0, kLongestQuotation));
}

// The first error, with its place unless that is in a probe.
void quote_first_error(std::string_view log, Diagnostic& diagnostic) {
  const std::string_view line = line_with(log, "error: ");
  const bool is_in_probe = has(line.substr(0, line.find("error: ")), "lolac-");
  if (!line.empty()) {
    diagnostic.note(std::nullopt, "the C++ compiler says: " +
                                      shortened(is_in_probe ? after(line, "error: ") : line));
  }
}

bool report_header_error(const ForeignInterface& foreign, const Objections& objections,
                         Diagnostics& diagnostics) {
  for (size_t count = 1; count <= foreign.headers.size(); ++count) {
    const std::optional<std::string> log = objections(codegen::header_probe(foreign, count));
    if (!log) continue;
    const auto& [path, span] = foreign.headers[count - 1];
    const std::string_view error = line_with(*log, "error: ");
    if (has(error, path + ": No such file") || has(error, "'" + path + "' file not found")) {
      diagnostics.report(Problem::HeaderNotFound, span, path)
          .help("put it beside this file, or name its folder with -I");
    } else {
      quote_first_error(*log, diagnostics.report(Problem::BrokenHeader, span));
    }
    return true;
  }
  return false;
}

void report_function_error(const ir::Program& program, ForeignId id, std::string_view log,
                           Diagnostics& diagnostics) {
  const ForeignFunction& function = program.foreign.functions[id];
  // An error in a template is printed after the line that led to it, or before.
  const auto about = [&](Check check) {
    const size_t at = log.find(codegen::probe_file(check, id));
    return at == kNowhere ? std::string_view() : log.substr(at);
  };
  if (!about(Check::Name).empty() && has(line_with(about(Check::Name), ":"), "error: ")) {
    Diagnostic& error =
        diagnostics.report(Problem::UnknownCppName, function.target_span, function.target);
    quote_first_error(about(Check::Name), error);
    if (program.foreign.headers.empty()) error.help("name its header with 'use cpp \"FILE\"'");
    return;
  }
  const bool is_result = about(Check::Arguments).empty() && !about(Check::Result).empty();
  if (!is_result && about(Check::Arguments).empty() && about(Check::Call).empty()) return;
  Diagnostic& error = diagnostics.report(Problem::ForeignMismatch, function.type_span,
                                         is_result ? "the result" : "the parameters",
                                         function.target, is_result ? "does" : "do");
  const std::string_view type = after(line_with(about(Check::Signature), ":"), "host::Reveal<");
  error.note(std::nullopt, type.empty()
                               ? "it is overloaded or a template"
                               : "its C++ type is " + shortened(type.substr(0, type.rfind('>'))));
  error.help("this would fit: " + codegen::fitting_declaration(function, program.graph->types));
}

}  // namespace

bool report_foreign_errors(const ir::Program& program, const Objections& objections,
                           Diagnostics& diagnostics) {
  const ForeignInterface& foreign = program.foreign;
  if (foreign.is_empty()) return false;
  const auto probe = [&](bool reveals) {
    return objections(codegen::function_probe(foreign, program.graph->types, reveals));
  };
  const std::optional<std::string> objection = probe(false);
  if (!objection) return false;
  if (report_header_error(foreign, objections, diagnostics)) return true;

  const size_t earlier = diagnostics.size();
  const std::string log = probe(true).value_or("");
  for (const ForeignId id : foreign.functions.ids())
    report_function_error(program, id, log, diagnostics);
  // Each header is sound alone, and no function is to blame: one has a name that lolac uses.
  if (diagnostics.size() == earlier) {
    const Span span = foreign.headers.empty() ? foreign.functions.begin()->target_span
                                              : foreign.headers.back().span;
    quote_first_error(*objection, diagnostics.report(Problem::BrokenHeader, span));
  }
  return true;
}

bool report_undefined_symbol(const ForeignInterface& foreign, std::string_view linker_log,
                             Diagnostics& diagnostics) {
  std::string_view symbol;
  for (const std::string_view lead : {"undefined reference to `", "undefined symbol: "}) {
    if (symbol.empty()) symbol = after(line_with(linker_log, lead), lead);
  }
  symbol = symbol.substr(0, symbol.find_first_of("(['"));
  if (symbol.empty() || symbol.starts_with("lola::") || foreign.headers.empty()) return false;
  const auto named = std::ranges::find_if(foreign.functions, [&](const ForeignFunction& function) {
    return function.target == symbol || function.target == fmt::format("::{}", symbol);
  });
  diagnostics
      .report(Problem::UndefinedInCpp,
              named != foreign.functions.end() ? named->target_span : foreign.headers[0].span,
              shortened(symbol))
      .help("define it in the header, or name its source, object file or library in LDFLAGS");
  return true;
}

}  // namespace lolac::driver

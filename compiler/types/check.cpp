#include "types/check.h"

#include "types/coverage.h"
#include "types/foreign_types.h"
#include "types/infer.h"
#include "types/lower.h"

namespace lolac::types {
namespace {

void warn_of_unused_streams(const Draft& draft, Diagnostics& diagnostics) {
  for (const typed::StreamId id : draft.unmentioned_streams) {
    const typed::Stream& stream = draft.program.streams[id];
    if (stream.role == typed::Stream::Role::Define && !stream.name.starts_with('_')) {
      diagnostics.report(Problem::UnusedStream, stream.span, stream.name)
          .help(stream.parameters.empty() ? "to print it, write 'output' instead of 'define'" : "");
    }
  }
}

}  // namespace

std::optional<typed::Program> check(const syntax::Modules& modules,
                                    std::span<const PrimitiveSignature> primitives,
                                    const Sources& sources, Diagnostics& diagnostics) {
  std::optional<Draft> draft = lower(modules, primitives, sources, diagnostics);
  if (!draft) return std::nullopt;
  infer(*draft, sources, diagnostics);
  if (!diagnostics.has_errors()) check_foreign_types(draft->program, diagnostics);
  if (diagnostics.has_errors()) return std::nullopt;
  check_coverage(*draft, diagnostics);
  warn_of_unused_streams(*draft, diagnostics);
  return std::move(draft->program);
}

}  // namespace lolac::types

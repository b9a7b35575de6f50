// `partition by`: a machine for each of its clauses, and the key as the first output.

#include <algorithm>

#include "elaborate/evaluator.h"

namespace lolac::elaborate {

ir::MachineId Evaluator::clause_machine(const std::string& name, typed::ExprId value,
                                        const Scope& scope, Diagnostics& diagnostics) {
  const typed::Expr& expr = source_.expressions[value];
  ir::Stream stream{name, {}, expr.span, resolve(expr.type, scope), ir::Equation{}, true};
  stream.meaning =
      meanings_.of_parts("expression", stream.type, {meanings_.of_source(value, scope)});
  const ir::StreamId output =
      add_stream(std::move(stream), [this, value, scope] { return evaluate(value, scope); });
  complete({output}, diagnostics);
  return draft_.machines.add(
      {.kind = ir::Machine::Kind::Clause, .name = name, .outputs = {output}});
}

void Evaluator::partition(const typed::Spec::Partition& declared, const Scope& scope,
                          Diagnostics& diagnostics) {
  draft_.partition = {clause_machine("key", declared.key, scope, diagnostics)};
  if (declared.until) {
    draft_.partition->until = clause_machine("until", *declared.until, scope, diagnostics);
  }
  std::vector<ir::StreamId>& outputs = draft_.machines[draft_.main].outputs;
  if (outputs.empty() || diagnostics.has_errors()) return;

  const ir::StreamId key = draft_.machines[draft_.partition->key].outputs[0];
  const auto namesake = std::ranges::find(
      outputs, "key", [&](ir::StreamId output) { return draft_.streams[output].name; });
  if (namesake != outputs.end()) {
    const auto* read = graph_[draft_.streams[key].as<ir::Equation>()->body].as<ir::Read>();
    if (read == nullptr || read->stream != *namesake) {
      diagnostics.report(Problem::OutputNamedKey, draft_.streams[*namesake].span)
          .help("give it another name, or write 'partition by key'");
    }
    outputs.erase(namesake);
  }
  outputs.insert(outputs.begin(), key);
}

}  // namespace lolac::elaborate

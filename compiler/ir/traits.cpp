#include "ir/program.h"
#include "support/overloaded.h"

namespace lolac::ir {

FormTraits traits_of(const Node& node) {
  return std::visit(Overloaded{
                        [](const Read& read) {
                          return FormTraits{.strict_operands = 0,
                                            .stream = read.stream,
                                            .leaves_instant = read.offset != 0};
                        },
                        [](const Slice& slice) {
                          return FormTraits{.stream = slice.stream, .leaves_instant = true};
                        },
                        [](const RunSpec& run) {
                          return FormTraits{.machine = run.machine, .leaves_instant = true};
                        },
                        [](const If&) { return FormTraits{.strict_operands = 1}; },
                        [](const Function&) { return FormTraits{.strict_operands = 0}; },
                        [](const AnyOf<Call, Recursion, Once, Tally> auto&) {
                          return FormTraits{.takes_functions = true};
                        },
                        [](const AnyOf<Constant, Parameter, Variable, ForeignCall, Construct, Field,
                                       Is, Sequence, Recur> auto&) { return FormTraits{}; },
                    },
                    node.form);
}

StreamTraits traits_of(const Stream& stream) {
  return std::visit(
      Overloaded{
          [](const Over& over) {
            return StreamTraits{.has_state = true,
                                .instances = over.machine,
                                .is_subtraced = over.is_subtraced(),
                                .keeps_history = over.recalls};
          },
          [](const Log&) { return StreamTraits{.has_state = true, .keeps_history = true}; },
          [](const AnyOf<InputId, Equation> auto&) { return StreamTraits{}; },
      },
      stream.definition);
}

}  // namespace lolac::ir

// Faults, traces and nested monitors.

#include "builtins/sections.h"
#include "lola/control.h"
#include "lola/list_ops.h"
#include "lola/trace.h"

namespace lolac {
namespace {

struct Outcome {
  bool failed;
  String site;
  String message;
  Value value;
};

Value attempt(In call) {
  const auto outcome = lola::attempt<Outcome>(function(call, 0));
  return Record{0, ValueList::of(outcome.failed, outcome.site, outcome.message, outcome.value)};
}

Value resume(In call) {
  const ValueList& fields = call[0].as<Record>().fields;
  if (fields[0].as<bool>()) lola::raise_again(fields[1].as<String>(), fields[2].as<String>());
  return fields[3];
}

Value trace_command(In call) {
  const auto text = [](const Value& word) { return word.as<String>(); };
  return lola::trace_command(lola::map(text, call[0].as<ValueList>()), call.site);
}

}  // namespace

std::span<const Builtin> monitor_builtins() {
  static const Builtin kTable[] = {
      {"error", "String -> a", "lola::error<%type>(%0, %site)",
       [](In call) { return lola::error<Value>(call[0].as<String>(), call.site); }, Op::Error,
       Faults::Sometimes},
      // The content of what a test has shown to be a Just.
      {.name = "primContent", .type = "Maybe a -> a", .op = Op::Content},
      {"primAttempt", "(() -> a) -> (Bool, String, String, a)", "lola::attempt<%type>(%0)", attempt,
       Op::Attempt},
      {"primResume", "(Bool, String, String, a) -> a", "lola::resume(%0)", resume, Op::Resume,
       Faults::Sometimes},

      {"traceRange", "Int -> Int -> Trace", "lola::trace_range(%0, %1, %site)",
       [](In call) -> Value {
         return lola::trace_range(call[0].as<Int>(), call[1].as<Int>(), call.site);
       },
       Op::TraceRange},
      {"traceFile", "String -> Trace", "lola::trace_file(%0, %site)",
       [](In call) -> Value { return lola::trace_file(call[0].as<String>(), call.site); },
       Op::TraceFile},
      {"traceCommand", "[String] -> Trace", "lola::trace_command(%0, %site)", trace_command,
       Op::TraceCommand},
      {.name = "runSpec", .type = "Spec a -> a", .op = Op::RunSpec},
      {.name = "mRunSpec", .type = "Spec a -> Maybe a", .op = Op::MaybeRunSpec},
  };
  return kTable;
}

}  // namespace lolac

#pragma once

// The IR: machines made of streams, whose equations are nodes of one Graph.

#include <map>
#include <memory>
#include <string>

#include "ir/graph.h"

namespace lolac::ir {

// A field of the trace. All machines share one type of event, which has them all.
struct Input {
  std::string name;
  std::string field;
  TypeId type;
};
using InputId = Id<Input>;

struct Formal {
  std::string name;
  TypeId type;
};

struct Equation {
  NodeId body;
  // The same value without the stream's own past, which nothing else reads. That past is then not
  // saved: this is evaluated wherever it is missing.
  std::optional<NodeId> rebuild;
};

// A table of instances of a machine. Its value is a Map, or a Maybe if `parameters` is one.
struct Over {
  MachineId machine;
  NodeId parameters;           // a Set or a Maybe of the keys alive
  std::optional<NodeId> keys;  // likewise, of those that may get the event; absent for all
  // A Function of a key and the note that says whether it does get it. The note is a tuple of all
  // that the `when` clause reads from the trace, so that a recalled event can be judged later.
  std::optional<NodeId> filter;
  std::optional<NodeId> note;
  std::optional<NodeId> past;  // a Function from a key to a Trace
  bool recalls = false;        // `past` may be a range of the machine's own events
  // Set by the optimiser.
  bool takes_edits =
      false;  // `parameters` is Maybe one, or a list, of (whether it is inserted, key)
  bool is_in_place = false;  // the result is only looked into, so the table can stand for it

  bool is_subtraced() const { return keys || filter; }
};

// Records each event of the machine, for the innerspecs that run on its history. Its value is ().
struct Log {};

// What the optimiser has found about how often a stream's value changes.
enum class Change {
  Unknown,
  Holds,    // it may be its own previous value, which no other stream reads: one variable serves
  Follows,  // it reads only steady streams at [now], so it changes only when one of them does
  Watched,  // each value is compared with the last
};

// Which instants decide a stream, as its attributes declare. Only explanations ask for this, and no
// monitor evaluates it.
struct Window {
  bool is_future;
  NodeId distances;  // the nearest and the furthest
  std::vector<NodeId> operands;
};

struct Stream {
  std::string name;
  std::vector<std::string> arguments;  // as a user would write them
  Span span;
  TypeId type;
  std::variant<InputId, Equation, Over, Log> definition;
  bool is_eager = false;  // evaluated at every instant, not only when it is needed
  Change change = Change::Unknown;
  uint64_t meaning = 0;  // what its saved state is filed under: see elaborate/meanings.h
  std::optional<Window> window;

  template <class D>
  const D* as() const {
    return std::get_if<D>(&definition);
  }

  bool is_rebuilt() const { return as<Equation>() != nullptr && as<Equation>()->rebuild; }
  bool is_steady() const { return change != Change::Unknown; }
  std::string title() const;  // the name with the arguments
  std::vector<NodeId> roots() const;
  void rewrite_roots(const std::function<NodeId(NodeId)>& rewrite);
};

// As FormTraits, for the kinds of stream.
struct StreamTraits {
  bool has_state = false;  // besides its values, so that its instants are taken in turn
  std::optional<MachineId> instances;
  bool is_subtraced = false;  // its instances see only some of the events
  bool keeps_history = false;
};
StreamTraits traits_of(const Stream& stream);

// A monitor: the specification itself, an innerspec, or the instances of an Over.
struct Machine {
  enum class Kind {
    Main,
    Innerspec,  // outputs: its value, and whether it returns
    Instance,   // output: its value
    Clause,     // of `partition by`; output: its value
    Unused,     // the definitions that nothing needs, kept only to be checked
  };

  Kind kind;
  std::string name;
  std::vector<FormalId> own_parameters;  // an instance has one, its key
  std::vector<FormalId> inherited_parameters;
  std::vector<StreamId> streams;
  std::vector<StreamId> outputs;
  std::vector<StreamId> triggers;        // each is Maybe a message
  std::vector<InputId> fed_inputs;       // of an innerspec: one per list
  std::vector<InputId> inputs;           // that it reads, itself or through its instances
  std::vector<InputId> recalled_inputs;  // others, that it keeps for innerspecs run on its history
};

// The main machine runs once per key. Each key also has an `until` machine of its own, which is not
// held back by the main one's latency.
struct Partition {
  MachineId key;
  std::optional<MachineId> until;

  std::vector<MachineId> clauses() const {
    return until ? std::vector{key, *until} : std::vector{key};
  }
};

// As lola::StateFormat.
struct StateFormat {
  std::string fingerprint;
  std::string layout;
};

struct Program {
  std::unique_ptr<Graph> graph;
  Store<Input> inputs;
  Store<Formal> formals;
  Store<Stream> streams;    // each belongs to one machine
  Store<Machine> machines;  // each comes after those that it runs
  MachineId main;
  std::optional<Partition> partition;
  // The main file's inputs without parameters, by the names that it gives them, read or not.
  std::vector<std::pair<std::string, InputId>> declared_inputs;
  ForeignInterface foreign;
  std::string_view format;
  // Of the standard library's operators that it uses, by their names.
  std::map<std::string, Int> operator_versions;
  StateFormat state;
  StateFormat format_1_state;

  // Whether some machine keeps the input without needing it, so that it may be absent.
  bool may_be_absent(InputId input) const;

  std::vector<NodeId> roots(const Machine& machine) const;
};

}  // namespace lolac::ir

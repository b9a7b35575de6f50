#pragma once

// What the bytes of a saved monitor are: which streams, filed under their meanings, and how much of
// each. It is saved with them, so that a monitor which keeps its streams otherwise can read them.

#include <optional>
#include <string>
#include <vector>

#include "lola/basics.h"

namespace lola {

struct StateLayout {
  using TypeIndex = uint32_t;
  using MachineIndex = uint32_t;

  // As much of a type as it takes to find the end of a value.
  struct Type {
    enum class Kind { Varint, Double, Text, Variants, Collection };

    Kind kind = Kind::Varint;
    std::vector<std::vector<TypeIndex>> variants;  // their fields; a collection's one is its entry
  };

  struct Field {
    std::string name;  // with its type
    TypeIndex type = 0;
    bool may_be_absent = false;
  };

  // Its parts are saved in this order.
  struct Stream {
    uint64_t meaning = 0;
    std::string title;  // for messages
    TypeIndex type = 0;
    bool is_on_demand = false;
    Int past = 0;  // this many values, up to the last instant begun
    // Its known values from this far before the first undecided instant.
    std::optional<Int> timeline;
    std::optional<MachineIndex> instances;
    bool has_history = false;
  };

  struct Machine {
    bool looks_ahead = false;
    Int event_depth = 0;
    std::vector<Field> fields;
    std::vector<Stream> streams;
    TypeIndex key = 0;    // of an instance
    TypeIndex value = 0;  // of any but the main machine
  };

  // Of the standard library.
  struct Operator {
    std::string name;
    Int version = 1;
  };

  // Format 1 added up a window in parts. For a waiting instant it may have only their results, and
  // a list of those then stands in for the window's values. Both are named by their meanings.
  struct Summary {
    uint64_t window = 0;
    std::vector<uint64_t> parts;  // each a result, Maybe one, or a list that starts with one
  };

  std::string encode() const;
  // Throws a Fault if the bytes are not a layout.
  static StateLayout decode(std::string_view bytes);

  std::vector<Type> types;
  std::vector<Machine> machines;  // the main one first
  std::optional<MachineIndex> until;
  std::vector<Operator> operators;
  std::vector<Summary> summaries;  // never in a layout that is saved
};

}  // namespace lola

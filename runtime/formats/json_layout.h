#pragma once

// A program writes line after line with the same keys in the same order. A layout is that fixed
// text, with what to do about each value in between:
//
//   {"id": 7, "note": "x", "ok": true}     '{"id": '    Int     id
//                                          ', "note": ' Skip
//                                          ', "ok": '   Scalar  ok
//                                          '}'          Accept

#include <string>
#include <vector>

#include "formats/json_tokens.h"
#include "lola/shape.h"

namespace lola {

enum class Action : uint8_t {
  None,
  Int,
  Double,
  String,
  Scalar,
  Compound,
  Peek,  // decodes a value and stays before it, for another input to read
  Skip,
  SetNothing,
  SetJust,  // once the fields inside have been written
  SetTrue,
  SetFalse,
  Accept,
};

struct LayoutStep {
  std::string literal;
  Action action;
  Slot slot;
};

// The layout of a value that `decode_event` found well typed. For any text, the steps either fail
// or give the event that `decode_event` would.
std::vector<LayoutStep> layout_of(const JsonToken& root, Schema schema);

}  // namespace lola

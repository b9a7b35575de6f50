#pragma once

// What a specification takes from C++. Every stage passes it on unchanged.

#include "support/source.h"
#include "support/type.h"

namespace lolac {

struct CppHeader {
  std::string path;  // absolute, or as written if it is left for the C++ compiler to find
  Span span;
};

struct ForeignFunction {
  std::string name;
  std::string target;  // a qualified C++ name
  std::vector<TypeId> parameters;
  TypeId result;
  Span type_span;
  Span target_span;
};
using ForeignId = Id<ForeignFunction>;

struct ForeignInterface {
  std::vector<CppHeader> headers;
  Store<ForeignFunction> functions;

  bool is_empty() const { return headers.empty() && functions.size() == 0; }
};

}  // namespace lolac

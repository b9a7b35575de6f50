// The lexer, the layout rule and the parser.

#include "specification.h"
#include "syntax/parse.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace lolac;
  const auto parses = [](FileId file, const Sources& sources, Diagnostics& diagnostics) {
    syntax::Ast ast;
    return syntax::parse_file(file, sources, ast, diagnostics).has_value();
  };
  lola::fuzz::check_stages(lola::fuzz::text_of(data, size), {}, parses);
  return 0;
}

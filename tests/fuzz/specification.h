#pragma once

// What the targets that read a specification share.

#include <sstream>

#include "core/utf8.h"
#include "lola/program.h"
#include "support/diagnostics.h"
#include "target.h"

namespace lola::fuzz {

// `accepts` takes some stages over a text, and says whether they gave a result. They must do so
// unless they report an error, and whatever they report must be printable.
template <class Stages>
void check_stages(std::string_view text, lolac::Sources sources, Stages accepts) {
  if (lola::utf8::find_invalid(text)) return;  // the loader refuses it before any stage
  auto work = [&] {
    const lolac::FileId file = sources.add({"fuzzed.lola", std::string(text)});
    lolac::Diagnostics diagnostics;
    const bool is_accepted = accepts(file, sources, diagnostics);
    require(is_accepted != diagnostics.has_errors(), "there is either a result or an error");
    std::ostringstream printed;
    diagnostics.print(sources, printed, /*colour=*/false);
    require(!lola::utf8::find_invalid(printed.view()), "messages are UTF-8");
    return 0;
  };
  on_deep_stack([](void* state) { return (*static_cast<decltype(work)*>(state))(); }, &work);
}

}  // namespace lola::fuzz

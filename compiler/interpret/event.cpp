#include "interpret/event.h"

#include <cstddef>

#include "lola/recall.h"

namespace lolac::interpret {

void Event::note_recalled(const lola::Replay& replay) {
  is_recalled = true;
  if (replay.is_own()) return;
  std::string source;
  for (const String& word : replay.trace().words)
    source.append(source.empty() ? "" : " ") += word.view();
  origin = std::make_shared<Origin>(Origin{Origin::Kind::External, String(source), replay.count()});
}

lola::Input origin_input() {
  using lola::Shape;
  static constexpr lola::Field kFields[] = {
      {"", {&lola::kIntShape, offsetof(Origin, kind)}},
      {"", {&lola::kStringShape, offsetof(Origin, source)}},
      {"", {&lola::kIntShape, offsetof(Origin, number)}},
      {"", {&lola::kIntShape, offsetof(Origin, line)}},
  };
  static constexpr lola::Variant kVariant{"", kFields};
  static constexpr Shape kOrigin{Shape::Kind::Tuple, "origin", {&kVariant, 1}};
  static constexpr lola::BoxOps kOfEvent{
      [](const Shape& /*box*/, void* event) -> void* {
        auto fresh = std::make_shared<Origin>();
        static_cast<Event*>(event)->origin = fresh;
        return fresh.get();
      },
      [](const Shape& /*box*/, const void* event) -> const void* {
        return static_cast<const Event*>(event)->origin.get();
      }};
  static constexpr Shape kBox{.kind = Shape::Kind::Box, .value = &kOrigin, .box = &kOfEvent};
  return {.slot = {&kBox, 0}};
}

}  // namespace lolac::interpret

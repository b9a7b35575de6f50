#include "lola/nested.h"

#include <fmt/core.h>

#include "lola/render.h"

namespace lola {

void leave_innerspec(Fault& fault, std::string_view name) {
  fault.leave(fmt::format("{}, at its event {}", name, fault.instant));
}

void leave_instance(Fault& fault, std::string_view name, Reflected key) {
  fault.leave(fmt::format("the instance of {} for {}, at its event {}", name,
                          show_value(*key.shape, key.value), fault.instant));
}

}  // namespace lola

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

void fail_too_many_instances(size_t count, std::string_view name) {
  throw Fault(fmt::format("'{}' would have more than the {} instances that --max-instances allows",
                          name, count));
}

}  // namespace lola

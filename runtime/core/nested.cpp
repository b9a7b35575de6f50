#include "lola/nested.h"

#include "lola/render.h"

namespace lola {

void leave_innerspec(Fault& fault, std::string_view name) {
  fault.leave(std::string(name) + ", at its event " + std::to_string(fault.instant));
}

void leave_instance(Fault& fault, std::string_view name, Reflected key) {
  leave_innerspec(
      fault, "the instance of " + std::string(name) + " for " + show_value(*key.shape, key.value));
}

void fail_too_many_instances(size_t count, std::string_view name) {
  throw Fault("'" + std::string(name) + "' would have more than the " + std::to_string(count) +
              " instances that --max-instances allows");
}

}  // namespace lola

#include "lola/fault.h"

#include <fmt/core.h>

namespace lola {

Fault::Fault(std::string message, Site site)
    : message(std::move(message)), site(site != nullptr ? site : "") {}

std::string Fault::describe() const {
  return fmt::format("{}{}fault{}: {}", site, site.empty() ? "" : ": ",
                     instant > 0 ? fmt::format(" at instant {}", instant) : "", message);
}

void Fault::leave(std::string_view nested_monitor) {
  message += fmt::format(" (in {})", nested_monitor);
  instant = 0;
}

void fail(std::string_view message, Site site) { throw Fault(std::string(message), site); }

}  // namespace lola

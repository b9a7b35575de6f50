#include "lola/fault.h"

namespace lola {

Fault::Fault(std::string message, Site site)
    : message(std::move(message)), site(site != nullptr ? site : "") {}

std::string Fault::describe() const {
  const std::string place = site.empty() ? "" : site + ": ";
  const std::string time = instant > 0 ? " at instant " + std::to_string(instant) : "";
  return place + "fault" + time + ": " + message;
}

void Fault::leave(std::string_view nested_monitor) {
  message.append(" (in ").append(nested_monitor).append(")");
  instant = 0;
}

void fail(std::string_view message, Site site) { throw Fault(std::string(message), site); }

}  // namespace lola

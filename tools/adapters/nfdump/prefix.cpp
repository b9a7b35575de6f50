#include "prefix.h"

#include <arpa/inet.h>
#include <fmt/format.h>

#include <stdexcept>

#include "text.h"

namespace lola::nfdump {

std::optional<Prefix::Address> Prefix::Address::parse(std::string_view text) {
  Address address{.is_v6 = text.find(':') != text.npos};
  const int family = address.is_v6 ? AF_INET6 : AF_INET;
  if (::inet_pton(family, std::string(text).c_str(), address.bytes.data()) != 1)
    return std::nullopt;
  return address;
}

Prefix::Address Prefix::Address::first_bits(unsigned count) const {
  Address masked = *this;
  for (uint8_t& byte : masked.bytes) {
    const unsigned kept = std::min(count, 8U);
    byte &= 0xff00 >> kept;
    count -= kept;
  }
  return masked;
}

Prefix::Prefix(std::string_view text) {
  const size_t slash = text.find('/');
  const std::optional<Address> address = Address::parse(text.substr(0, slash));
  std::optional<unsigned> length;
  if (address) {
    length = slash == text.npos ? address->width() : to_number<unsigned>(text.substr(slash + 1));
  }
  if (!length || *length > address->width()) {
    throw std::invalid_argument(fmt::format(
        "'{}' is not an address or a prefix such as 192.0.2.0/24 or 2001:db8::/32", text));
  }
  network_ = address->first_bits(*length);
  length_ = *length;
}

bool Prefix::contains(std::string_view address) const {
  const std::optional<Address> parsed = Address::parse(address);
  return parsed && parsed->first_bits(length_) == network_;
}

std::string Prefix::spelled() const {
  const auto& bytes = network_.bytes;
  if (!network_.is_v6) {
    return fmt::format("{}.{}.{}.{}/{}", bytes[0], bytes[1], bytes[2], bytes[3], length_);
  }
  std::string groups;
  for (size_t i = 0; i < bytes.size(); i += 2) {
    groups += fmt::format("{}{:02x}{:02x}", i == 0 ? "" : ":", bytes[i], bytes[i + 1]);
  }
  return fmt::format("{}/{}", groups, length_);
}

}  // namespace lola::nfdump

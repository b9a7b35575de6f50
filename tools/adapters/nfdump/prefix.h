#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace lola::nfdump {

// A range of IPv4 or IPv6 addresses.
class Prefix {
 public:
  // Reads ADDRESS or ADDRESS/LENGTH, never a host name. Throws std::invalid_argument.
  explicit Prefix(std::string_view text);

  bool contains(std::string_view address) const;
  bool covers_its_family() const { return length_ == 0; }

  // Written anew from the bits, in a form that nfdump's filters take.
  std::string spelled() const;

 private:
  struct Address {
    static std::optional<Address> parse(std::string_view text);
    unsigned width() const { return is_v6 ? 128 : 32; }
    Address first_bits(unsigned count) const;
    bool operator==(const Address&) const = default;

    bool is_v6 = false;
    std::array<uint8_t, 16> bytes{};
  };

  Address network_;
  unsigned length_ = 0;
};

}  // namespace lola::nfdump

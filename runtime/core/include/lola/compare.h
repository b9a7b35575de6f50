#pragma once

// Equality, order and hashing for every value. A struct takes part by listing its members, as in
// `using Members = lola::Members<&Point::x, &Point::y>`; a container defines methods.

#include <bit>
#include <string_view>
#include <type_traits>

#include "lola/basics.h"
#include "lola/string.h"

namespace lola {

template <auto... Pointers>
struct Members {};

template <class T>
concept Scalar = std::is_arithmetic_v<T> || std::is_enum_v<T>;

template <class T>
concept Structure = requires { typename T::Members; };

struct Unit {
  using Members = lola::Members<>;
};

// Drawn at start-up, so that hostile traffic cannot aim at one bucket.
struct HashSeed {
  HashSeed();
  uint64_t words[4];
};
extern const HashSeed kHashSeed;

uint64_t hash_bytes(std::string_view bytes);

inline uint64_t mix(uint64_t a, uint64_t b) {
  const auto product = static_cast<__uint128_t>(a) * b;
  return static_cast<uint64_t>(product) ^ static_cast<uint64_t>(product >> 64);
}

inline uint64_t combine_hashes(uint64_t a, uint64_t b) {
  return mix(a ^ kHashSeed.words[0], b ^ kHashSeed.words[1]);
}

inline bool is_nan(double x) { return __builtin_isnan(x) != 0; }

// The total order of keys and of sorting: the zeros are one value, and NaN is the greatest.
template <class T>
int compare(const T& a, const T& b) {
  if constexpr (std::is_same_v<T, double>) {
    return a < b ? -1 : a > b ? 1 : int{is_nan(a)} - int{is_nan(b)};
  } else if constexpr (Scalar<T>) {
    return int{a > b} - int{a < b};
  } else if constexpr (std::is_same_v<T, String>) {
    return compare(a.view().compare(b.view()), 0);
  } else if constexpr (Structure<T>) {
    return [&]<auto... Member>(Members<Member...>) {
      int order = 0;
      static_cast<void>((((order = compare(a.*Member, b.*Member)) == 0) && ...));
      return order;
    }(typename T::Members{});
  } else {
    return a.compare(b);
  }
}

// The language's `==`, under which NaN differs from itself.
template <class T>
bool equal(const T& a, const T& b) {
  if constexpr (Scalar<T> || std::is_same_v<T, String>) {
    return a == b;
  } else if constexpr (Structure<T>) {
    return [&]<auto... Member>(Members<Member...>) {
      return (equal(a.*Member, b.*Member) && ...);
    }(typename T::Members{});
  } else {
    return a.equal(b);
  }
}

// Whether `compare` would give 0.
template <class T>
bool same_key(const T& a, const T& b) {
  if constexpr (std::is_integral_v<T> || std::is_enum_v<T> || std::is_same_v<T, String>) {
    return a == b;
  } else if constexpr (Structure<T>) {
    return [&]<auto... Member>(Members<Member...>) {
      return (same_key(a.*Member, b.*Member) && ...);
    }(typename T::Members{});
  } else {
    return compare(a, b) == 0;
  }
}

// A cheap proof that nothing could tell two values apart. False may mean "not known".
template <class T>
bool identical(const T& a, const T& b) {
  if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<uint64_t>(a) == std::bit_cast<uint64_t>(b);
  } else if constexpr (Scalar<T> || std::is_same_v<T, String>) {
    return a == b;
  } else if constexpr (Structure<T>) {
    return [&]<auto... Member>(Members<Member...>) {
      return (identical(a.*Member, b.*Member) && ...);
    }(typename T::Members{});
  } else {
    return a.identical(b);
  }
}

// Agrees with `same_key`.
template <class T>
inline uint64_t hash(const T& value) {
  const uint64_t(&seed)[4] = kHashSeed.words;
  if constexpr (std::is_same_v<T, double>) {
    return hash(value == 0 || is_nan(value) ? uint64_t{0} : std::bit_cast<uint64_t>(value));
  } else if constexpr (Scalar<T>) {
    return combine_hashes(mix(static_cast<uint64_t>(value) ^ seed[2], seed[3]), 0);
  } else if constexpr (std::is_same_v<T, String>) {
    if (!value.is_inline()) [[unlikely]]
      return hash_bytes(value.view());
    return combine_hashes(mix(value.word(0) ^ seed[0], value.word(1) ^ seed[1]),
                          mix(value.word(2) ^ seed[2], value.word(3) ^ seed[3]));
  } else if constexpr (Structure<T>) {
    return [&]<auto... Member>(Members<Member...>) {
      uint64_t all = 0;
      ((all = combine_hashes(all, hash(value.*Member))), ...);
      return all;
    }(typename T::Members{});
  } else {
    return value.hash();
  }
}

struct KeyHash {
  using is_avalanching = void;
  template <class Key>
  size_t operator()(const Key& key) const {
    return hash(key);
  }
};

struct KeyEqual {
  template <class Key>
  bool operator()(const Key& a, const Key& b) const {
    return same_key(a, b);
  }
};

struct KeyLess {
  template <class Key>
  bool operator()(const Key& a, const Key& b) const {
    return compare(a, b) < 0;
  }
};

}  // namespace lola

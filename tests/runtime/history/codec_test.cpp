#include "lola/codec.h"

#include <bit>
#include <cmath>
#include <limits>

#include "helpers.h"
#include "lola/box.h"
#include "lola/collection_shapes.h"
#include "lola/map.h"
#include "lola/maybe.h"

namespace lola {
namespace {

using Kind = Shape::Kind;
using Doubles = std::numeric_limits<double>;
using Ints = std::numeric_limits<Int>;

// data Chain = End | Link String Chain
struct Chain {
  Tag tag = 0;
  String label;
  Box<Chain> rest;
};
extern const Shape kChain;
constexpr Shape kBoxedChain{.kind = Kind::Box, .value = &kChain, .box = &kBoxOps<Chain>};
constexpr Field kLinkFields[] = {{"", {&kStringShape, offsetof(Chain, label)}},
                                 {"", {&kBoxedChain, offsetof(Chain, rest)}}};
constexpr Variant kChainVariants[] = {{"End"}, {"Link", kLinkFields}};
const Shape kChain{.kind = Kind::Data, .variants = kChainVariants, .reset = reset<Chain>};

Chain link(std::string_view label, Chain rest) {
  return {1, String(label), Box<Chain>(std::move(rest))};
}

constexpr Field kJustFields[] = {{"", {&kIntShape, offsetof(Maybe<Int>, value)}}};
constexpr Variant kMaybeVariants[] = {{"Nothing"}, {"Just", kJustFields}};
constexpr Shape kMaybeInt{
    .kind = Kind::Maybe, .variants = kMaybeVariants, .reset = reset<Maybe<Int>>};

constexpr Shape kDoubleList{.kind = Kind::List,
                            .key = &kDoubleShape,
                            .reset = reset<List<double>>,
                            .collection = &kListOps<double>};

using IntSet = Map<Int, Unit>;
constexpr Shape kIntSet{
    .kind = Kind::Set, .key = &kIntShape, .reset = reset<IntSet>, .collection = &kSetOps<Int>};

using Groups = Map<String, IntSet>;
constexpr Shape kGroups{.kind = Kind::Map,
                        .key = &kStringShape,
                        .value = &kIntSet,
                        .reset = reset<Groups>,
                        .collection = &kMapOps<String, IntSet>};

IntSet set_of(std::initializer_list<Int> elements) {
  IntSet set;
  for (const Int element : elements) set.insert(element, {});
  return set;
}

template <class T>
std::string encoded(const Shape& shape, const T& value) {
  std::string bytes;
  encode(bytes, shape, &value);
  return bytes;
}

template <class T>
std::string key_of(const Shape& shape, const T& value) {
  std::string bytes;
  encode_key(bytes, shape, &value);
  return bytes;
}

template <class T>
T decoded(const Shape& shape, std::string_view bytes, T into = {}) {
  decode(bytes, shape, &into);
  EXPECT_EQ(bytes, "");
  return into;
}

template <class T>
T round_trip(const Shape& shape, const T& value, T into = {}) {
  return decoded(shape, encoded(shape, value), std::move(into));
}

TEST(Codec, IntsOfEveryLength) {
  for (int shift = 0; shift < 64; ++shift) {
    for (const Int value : {Ints::max() >> shift, Ints::min() >> shift}) {
      EXPECT_EQ(round_trip(kIntShape, value), value);
    }
  }
  EXPECT_EQ(encoded(kIntShape, Int{-64}).size(), 1);
}

TEST(Codec, DoublesKeepEveryBit) {
  for (const double value : {0.0, -0.0, 0.1, Doubles::denorm_min(), -Doubles::infinity(),
                             std::nan("7"), -std::nan("")}) {
    EXPECT_EQ(std::bit_cast<uint64_t>(round_trip(kDoubleShape, value)),
              std::bit_cast<uint64_t>(value));
  }
}

TEST(Codec, StringsInlineAndShared) {
  for (const size_t size : {0, 1, 31, 32, 127, 128, 70'000}) {
    const String text(std::string(size, size % 2 == 0 ? '\0' : 'x'));
    EXPECT_EQ(round_trip(kStringShape, text, String("stale")), text);
  }
}

TEST(Codec, AVariantClearsTheFieldsOfTheOthers) {
  const auto nothing = round_trip(kMaybeInt, Maybe<Int>{}, just(Int{7}));
  EXPECT_FALSE(nothing);
  EXPECT_EQ(nothing.value, 0);
  EXPECT_TRUE(equal(round_trip(kMaybeInt, just(Int{-7})), just(Int{-7})));
}

TEST(Codec, RecursiveData) {
  const Chain chain = round_trip(kChain, link("a", link("b", {})));
  EXPECT_EQ(chain.label.view(), "a");
  EXPECT_EQ((*chain.rest).label.view(), "b");
  EXPECT_EQ((*(*chain.rest).rest).tag, 0);
}

TEST(Codec, CollectionsReplaceWhatWasThere) {
  Groups groups;
  groups.insert(String("none"), {});
  groups.insert(String("some"), set_of({3, -1, 2}));
  Groups stale;
  stale.insert(String("stale"), set_of({9}));
  EXPECT_TRUE(equal(round_trip(kGroups, groups, stale), groups));
  EXPECT_EQ(round_trip(kDoubleList, List<double>::of(2.0, 1.0), List<double>::of(9.0)).size(), 2);
}

TEST(Codec, EqualKeysHaveEqualBytes) {
  EXPECT_EQ(key_of(kDoubleList, List<double>::of(0.0, std::nan("1"))),
            key_of(kDoubleList, List<double>::of(-0.0, -std::nan("2"))));
  EXPECT_EQ(key_of(kIntSet, set_of({1, 2, 3})), key_of(kIntSet, set_of({3, 1, 2})));
  EXPECT_NE(key_of(kChain, link("a", link("b", {}))), key_of(kChain, link("ab", link("", {}))));
}

TEST(Codec, EveryCutIsAFault) {
  Groups groups;
  groups.insert(String("key"), set_of({1, Ints::max()}));
  const std::string bytes = encoded(kGroups, groups);
  for (size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THAT([&] { decoded<Groups>(kGroups, bytes.substr(0, size)); }, FaultsWith("damaged"));
  }
}

TEST(Codec, ImpossibleValuesAreFaults) {
  EXPECT_THROW(decoded<bool>(kBoolShape, "\2"), Fault);
  EXPECT_THROW(decoded<Chain>(kChain, "\2"), Fault);
  EXPECT_THROW(decoded<Int>(kIntShape, std::string(9, '\xff') + '\2'), Fault);
  EXPECT_THROW(decoded<double>(kDoubleShape, "1234567"), Fault);
}

TEST(Codec, EventsKeepTheirAbsentMarksAndLeaveOtherFieldsAlone) {
  struct Event {
    bool flag = false;
    Int optional = 0;
    bool is_absent = false;
    Int other = 0;
  };
  const Input schema[] = {{"optional",
                           {&kIntShape, offsetof(Event, optional)},
                           {&kBoolShape, offsetof(Event, is_absent)}},
                          {"flag", {&kBoolShape, offsetof(Event, flag)}}};
  std::string log;
  for (const Event& event : {Event{.flag = true, .is_absent = true}, Event{.optional = 5}}) {
    encode_event(log, schema, &event);
  }

  std::string_view bytes = log;
  Event event{.other = 9};
  decode_event(bytes, schema, &event);
  EXPECT_THAT(event, testing::FieldsAre(true, testing::_, true, 9));
  decode_event(bytes, schema, &event);
  EXPECT_THAT(event, testing::FieldsAre(false, 5, false, 9));
  EXPECT_EQ(bytes, "");
}

TEST(Codec, AnAbsentMarkMayBeBoxed) {
  struct Event {
    Int optional = 0;
    Box<bool> is_absent;
  };
  constexpr static Shape kBoxedBool{.kind = Kind::Box, .value = &kBoolShape, .box = &kBoxOps<bool>};
  const Input schema[] = {{"optional", {&kIntShape, 0}, {&kBoxedBool, offsetof(Event, is_absent)}}};
  for (const bool is_absent : {false, true}) {
    const Event written{5, Box<bool>(is_absent)};
    std::string log;
    encode_event(log, schema, &written);
    std::string_view bytes = log;
    Event read;
    decode_event(bytes, schema, &read);
    EXPECT_EQ(*read.is_absent, is_absent);
    EXPECT_EQ(read.optional, is_absent ? 0 : 5);
  }
}

}  // namespace
}  // namespace lola

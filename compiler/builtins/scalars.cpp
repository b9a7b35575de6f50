// Arithmetic, comparison, and conversion to and from text.

#include "builtins/sections.h"
#include "lola/numbers.h"
#include "lola/text.h"

namespace lolac {
namespace {

template <Int (*OnInts)(Int, Int, lola::Site), double (*OnDoubles)(double, double, lola::Site)>
Value binary(In call) {
  if (call[0].is<Int>()) return OnInts(call[0].as<Int>(), call[1].as<Int>(), call.site);
  return OnDoubles(call[0].as<double>(), call[1].as<double>(), call.site);
}

template <Int (*OnInt)(Int, lola::Site), double (*OnDouble)(double, lola::Site)>
Value unary(In call) {
  if (call[0].is<Int>()) return OnInt(call[0].as<Int>(), call.site);
  return OnDouble(call[0].as<double>(), call.site);
}

Value power(In call) {
  if (call[0].is<Int>()) return lola::power(call[0].as<Int>(), call[1].as<Int>(), call.site);
  return lola::power(call[0].as<double>(), call[1].as<Int>(), call.site);
}

template <Int (*Divide)(Int, Int, lola::Site)>
Builtin division(std::string_view name, std::string_view cpp) {
  const auto evaluate = [](In call) -> Value {
    return Divide(call[0].as<Int>(), call[1].as<Int>(), call.site);
  };
  return {name, "Int -> Int -> Int", cpp, evaluate, Op::Other, Faults::Sometimes};
}

template <Int (*Round)(double, lola::Site)>
Builtin rounding(std::string_view name, std::string_view cpp) {
  const auto evaluate = [](In call) -> Value { return Round(call[0].as<double>(), call.site); };
  return {name, "Double -> Int", cpp, evaluate, Op::Other, Faults::Sometimes};
}

template <double (*Function)(double)>
Builtin real(std::string_view name, std::string_view cpp) {
  return {name, "Double -> Double", cpp,
          [](In call) -> Value { return Function(call[0].as<double>()); }};
}

template <double (*Function)(double, double)>
Builtin real(std::string_view name, std::string_view cpp) {
  return {name, "Double -> Double -> Double", cpp,
          [](In call) -> Value { return Function(call[0].as<double>(), call[1].as<double>()); }};
}

Value to_double(In call) {
  return call[0].is<Int>() ? static_cast<double>(call[0].as<Int>()) : call[0].as<double>();
}

double divide(double a, double b) { return a / b; }

bool less(const Value& a, const Value& b) {
  return a.is<double>() ? a.as<double>() < b.as<double>() : a.compare(b) < 0;
}

Builtin arithmetic(std::string_view name, std::string_view type, std::string_view cpp,
                   std::string_view on_doubles, Value (*evaluate)(In), Op op = Op::Other) {
  return {name, type, cpp, evaluate, op, Faults::OnInt, Cost::Constant, on_doubles};
}

Builtin comparison(std::string_view name, std::string_view cpp, std::string_view on_scalars,
                   Value (*evaluate)(In), Op op = Op::Other) {
  return {name,      "Data a => a -> a -> Bool", cpp, evaluate, op, Faults::Never, Cost::Smaller,
          on_scalars};
}

template <class Number, lola::Maybe<Number> (*Read)(const String&)>
Value read(In call) {
  return boxed(Read(text(call, 0)));
}

}  // namespace

std::span<const Builtin> scalar_builtins() {
  constexpr std::string_view kBinary = "Num a => a -> a -> a";
  constexpr std::string_view kUnary = "Num a => a -> a";
  static const Builtin kTable[] = {
      arithmetic("+", kBinary, "lola::add(%0, %1, %site)", "%0 + %1", binary<lola::add, lola::add>,
                 Op::Add),
      arithmetic("-", kBinary, "lola::subtract(%0, %1, %site)", "%0 - %1",
                 binary<lola::subtract, lola::subtract>),
      arithmetic("*", kBinary, "lola::multiply(%0, %1, %site)", "%0 * %1",
                 binary<lola::multiply, lola::multiply>),
      arithmetic("negate", kUnary, "lola::negate(%0, %site)", "-%0",
                 unary<lola::negate, lola::negate>),
      arithmetic("abs", kUnary, "lola::absolute(%0, %site)", "__builtin_fabs(%0)",
                 unary<lola::absolute, lola::absolute>),
      {"^", "Num a => a -> Int -> a", "lola::power(%0, %1, %site)", power, Op::Other,
       Faults::Sometimes},
      division<lola::div>("div", "lola::div(%0, %1, %site)"),
      division<lola::mod>("mod", "lola::mod(%0, %1, %site)"),
      division<lola::quot>("quot", "lola::quot(%0, %1, %site)"),
      division<lola::rem>("rem", "lola::rem(%0, %1, %site)"),
      rounding<lola::round>("round", "lola::round(%0, %site)"),
      rounding<lola::floor>("floor", "lola::floor(%0, %site)"),
      rounding<lola::ceiling>("ceiling", "lola::ceiling(%0, %site)"),
      rounding<lola::truncate>("truncate", "lola::truncate(%0, %site)"),
      real<divide>("/", "%0 / %1"),
      real<lola::pow>("**", "lola::pow(%0, %1)"),
      real<lola::atan2>("atan2", "lola::atan2(%0, %1)"),
      real<lola::sqrt>("sqrt", "lola::sqrt(%0)"),
      real<lola::exp>("exp", "lola::exp(%0)"),
      real<lola::log>("log", "lola::log(%0)"),
      real<lola::sin>("sin", "lola::sin(%0)"),
      real<lola::cos>("cos", "lola::cos(%0)"),
      real<lola::tan>("tan", "lola::tan(%0)"),
      real<lola::asin>("asin", "lola::asin(%0)"),
      real<lola::acos>("acos", "lola::acos(%0)"),
      real<lola::atan>("atan", "lola::atan(%0)"),
      real<lola::sinh>("sinh", "lola::sinh(%0)"),
      real<lola::cosh>("cosh", "lola::cosh(%0)"),
      real<lola::tanh>("tanh", "lola::tanh(%0)"),
      {.name = "fromIntegral", .type = "Num a => Int -> a", .op = Op::FromInt},
      {"realToFrac", "Num a => a -> Double", "static_cast<double>(%0)", to_double, Op::ToDouble},
      // Addition of counts, which stay far from the limits of Int.
      {"primCount", "Int -> Int -> Int", "%0 + %1",
       [](In call) -> Value { return call[0].as<Int>() + call[1].as<Int>(); }, Op::Count},

      {"not", "Bool -> Bool", "!%0", [](In call) -> Value { return !call[0].as<bool>(); }, Op::Not},
      comparison(
          "==", "lola::equal(%0, %1)", "%0 == %1",
          [](In call) -> Value { return call[0].equal(call[1]); }, Op::Equal),
      comparison(
          "/=", "!lola::equal(%0, %1)", "%0 != %1",
          [](In call) -> Value { return !call[0].equal(call[1]); }, Op::NotEqual),
      comparison("<", "lola::compare(%0, %1) < 0", "%0 < %1",
                 [](In call) -> Value { return less(call[0], call[1]); }),
      comparison(">", "lola::compare(%0, %1) > 0", "%0 > %1",
                 [](In call) -> Value { return less(call[1], call[0]); }),
      comparison("<=", "lola::compare(%0, %1) <= 0", "%0 <= %1",
                 [](In call) -> Value { return call[0].at_most(call[1]); }),
      comparison(
          ">=", "lola::compare(%0, %1) >= 0", "%0 >= %1",
          [](In call) -> Value { return call[1].at_most(call[0]); }, Op::AtLeast),
      // A length from 1 to the first operand, which then bounds the latency of a slice.
      {"primUpTo", "Int -> Int -> Int", "lola::Int{std::clamp<lola::Int>(%1, 1, %0)}",
       [](In call) -> Value { return std::clamp<Int>(call[1].as<Int>(), 1, call[0].as<Int>()); },
       Op::UpTo},
      {"primOrder", "Data a => a -> a -> Int", "lola::Int{lola::compare(%0, %1)}",
       [](In call) -> Value { return Int{call[0].compare(call[1])}; }, Op::Other, Faults::Never,
       Cost::Linear},

      {"show", "Data a => a -> String", "lola::show(%0, %shape)",
       [](In call) -> Value { return lola::show(call[0], *call.shape); }, Op::Other, Faults::Never,
       Cost::Linear},
      {.name = "readMaybe", .type = "Num a => String -> Maybe a", .op = Op::ReadMaybe},
      {"primReadInt", "String -> Maybe Int", "lola::read_int(%0)", read<Int, lola::read_int>,
       Op::ReadInt},
      {"primReadDouble", "String -> Maybe Double", "lola::read_double(%0)",
       read<double, lola::read_double>, Op::ReadDouble},
  };
  return kTable;
}

}  // namespace lolac

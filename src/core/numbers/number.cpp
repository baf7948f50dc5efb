#include "prunus/number.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <ostream>

#include "core/numbers/columns.hpp"
#include "core/numbers/printing.hpp"
#include "prunus/error.hpp"

namespace prunus {

using detail::Access;
using detail::BigInt;

namespace {

constexpr int parse_limit = 10'000;

bool all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Removes a leading sign, and returns it as 1 or -1.
int take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative ? -1 : 1;
}

std::optional<Number> parse_decimal(std::string_view text) {
  const int sign = take_sign(text);
  int exponent = 0;
  if (const std::size_t mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    std::string_view power = text.substr(mark + 1);
    const int power_sign = take_sign(power);
    const auto read = std::from_chars(power.data(), power.data() + power.size(), exponent);
    if (!all_digits(power) || read.ec != std::errc{} || exponent > parse_limit) return {};
    exponent *= power_sign;
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<int>(digits.size() - point);
  }
  if (!all_digits(digits)) return {};
  BigInt whole;
  for (const char digit : digits) whole = whole * 10 + (digit - '0');
  return Access::fraction(whole * sign) * detail::power(10, exponent);
}

}  // namespace

Number::Number(BigInt numerator, BigInt denominator)
    : numerator_(std::move(numerator)), denominator_(std::move(denominator)) {}

Number::Number(double value) {
  if (!std::isfinite(value)) throw InvalidInput(Cause::bad_argument, "a number must be finite");
  const detail::Scientific parts = detail::decompose(value);
  *this = Number(parts.digits, 1) * detail::power(2, parts.exponent);
}

Number Number::parse(std::string_view text) {
  if (text.size() <= parse_limit) {
    const std::size_t slash = text.find('/');
    const auto top = parse_decimal(text.substr(0, slash));
    const auto bottom = slash == std::string_view::npos ? 1 : parse_decimal(text.substr(slash + 1));
    if (top && bottom && bottom->sign() != 0) return *top / *bottom;
  }
  throw InvalidInput(Cause::bad_argument,
                     '"' + std::string(text.substr(0, 60)) + "\" is not a finite number");
}

Number Number::reduced() const {
  const BigInt common = gcd(numerator_, denominator_);
  return {numerator_ / common, denominator_ / common};
}

double Number::to_double() const {
  if (numerator_.bit_width() <= 53 && denominator_.bit_width() <= 53) {
    return static_cast<double>(static_cast<std::int64_t>(numerator_.small())) /
           static_cast<double>(static_cast<std::int64_t>(denominator_.small()));
  }
  // A quotient of about 60 bits, whose last bit records any remainder, rounds as the whole would.
  const int shift = 60 + denominator_.bit_width() - numerator_.bit_width();
  const Number scaled = *this * detail::power(2, shift);
  const auto [quotient, remainder] = divide(abs(scaled.numerator_), scaled.denominator_);
  const auto bits = static_cast<std::int64_t>(quotient.small()) | remainder.sign();
  return std::ldexp(static_cast<double>(sign() * bits), -shift);
}

std::string Number::to_string() const {
  char text[detail::longest_short_decimal];
  char* const end = detail::write_short_decimal(text, *this);
  return end != nullptr ? std::string(text, end) : detail::long_decimal(*this);
}

std::string Number::to_fraction() const {
  const Number lowest = reduced();
  return lowest.numerator_.to_string() + '/' + lowest.denominator_.to_string();
}

Number operator+(const Number& a, const Number& b) {
  if (a.denominator_ == b.denominator_) return {a.numerator_ + b.numerator_, a.denominator_};
  // The least common denominator keeps a long sum from growing.
  const BigInt common = gcd(a.denominator_, b.denominator_);
  const BigInt for_a = b.denominator_ / common;
  return {a.numerator_ * for_a + b.numerator_ * (a.denominator_ / common), a.denominator_ * for_a};
}

Number operator*(const Number& a, const Number& b) {
  return {a.numerator_ * b.numerator_, a.denominator_ * b.denominator_};
}

Number operator/(const Number& a, const Number& b) {
  if (b.sign() == 0) throw InvalidInput(Cause::bad_argument, "division by zero");
  return {a.numerator_ * b.denominator_ * b.sign(), a.denominator_ * abs(b.numerator_)};
}

std::strong_ordering operator<=>(const Number& a, const Number& b) {
  return a.numerator_ * b.denominator_ <=> b.numerator_ * a.denominator_;
}

std::ostream& operator<<(std::ostream& out, const Number& number) {
  return out << number.to_string();
}

namespace detail {

Number times(Int128 integer, const Number& unit) {
  const BigInt& above = Access::numerator(unit);
  const BigInt& below = Access::denominator(unit);
  if (above.is_word() && below.is_small() && integer == static_cast<std::int64_t>(integer))
    return Access::small_fraction(integer * above.small(), below.small());
  return Access::fraction(integer * above, below);
}

Number power(unsigned base, int exponent) {
  BigInt size = BigInt::power(base, static_cast<unsigned>(std::abs(exponent)));
  return exponent < 0 ? Access::fraction(1, std::move(size)) : Access::fraction(std::move(size));
}

BigInt floor(const Number& number) {
  return Access::numerator(number) / Access::denominator(number);
}

Number common_unit(const Number& a, const Number& b) {
  const Number x = Access::reduced(a);
  const Number y = Access::reduced(b);
  const BigInt& below_x = Access::denominator(x);
  const BigInt& below_y = Access::denominator(y);
  return Access::fraction(gcd(Access::numerator(x), Access::numerator(y)),
                          below_x / gcd(below_x, below_y) * below_y);
}

}  // namespace detail
}  // namespace prunus

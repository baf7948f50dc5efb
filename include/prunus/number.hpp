// Exact rational numbers: the totals, ratios and prices that cross the library's interface.
#pragma once

#include <compare>
#include <concepts>
#include <iosfwd>
#include <string>
#include <string_view>

#include "prunus/detail/big_int.hpp"

namespace prunus {

/// A rational number of any size. Arithmetic never rounds and never overflows.
class Number {
 public:
  Number() = default;
  template <std::integral Integer>
  Number(Integer value) : numerator_(value) {}
  /// The exact binary value, so 0.1 is not one tenth: for that, use parse("0.1").
  /// Throws InvalidInput for NaN and infinity.
  Number(double value);
  /// Reads "12", "-0.3", "7.4e-05" or "22/7". Throws InvalidInput for anything else, and for more
  /// than 10,000 characters or an exponent beyond ±10,000.
  static Number parse(std::string_view text);

  /// -1, 0 or 1.
  int sign() const { return numerator_.sign(); }
  /// The nearest double, or an infinity if it is out of range.
  double to_double() const;
  /// A decimal with no exponent: every digit if they end, else 17 significant digits.
  std::string to_string() const;
  /// "p/q" in lowest terms, with q positive.
  std::string to_fraction() const;

  Number operator-() const { return {-numerator_, denominator_}; }
  friend Number operator+(const Number& a, const Number& b);
  friend Number operator-(const Number& a, const Number& b) { return a + -b; }
  friend Number operator*(const Number& a, const Number& b);
  /// Throws InvalidInput if b is 0.
  friend Number operator/(const Number& a, const Number& b);
  friend bool operator==(const Number& a, const Number& b) { return (a <=> b) == 0; }
  friend std::strong_ordering operator<=>(const Number& a, const Number& b);
  friend std::ostream& operator<<(std::ostream& out, const Number& number);

 private:
  friend detail::Access;
  Number(detail::BigInt numerator, detail::BigInt denominator);
  struct Small {};
  Number(detail::Int128 numerator, detail::Int128 denominator, Small /*tag*/)
      : numerator_(numerator), denominator_(denominator) {}
  Number reduced() const;

  detail::BigInt numerator_;
  detail::BigInt denominator_ = 1;  // positive; the fraction need not be in lowest terms
};

}  // namespace prunus

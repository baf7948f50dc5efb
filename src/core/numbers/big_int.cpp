#include "prunus/detail/big_int.hpp"

#include <algorithm>
#include <numeric>

#include "core/numbers/wide.hpp"

namespace prunus::detail {
namespace {

using Limbs = std::vector<std::uint32_t>;

void trim(Limbs& a) {
  while (!a.empty() && a.back() == 0) a.pop_back();
}

std::strong_ordering compare(const Limbs& a, const Limbs& b) {
  if (a.size() != b.size()) return a.size() <=> b.size();
  return std::lexicographical_compare_three_way(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

/// a += b · factor · 2^(32·offset), for |factor| < 2^32. Returns what is carried out of a's top.
Int128 add_multiple(Limbs& a, const Limbs& b, std::int64_t factor, std::size_t offset = 0) {
  Int128 carry = 0;
  for (std::size_t i = 0; offset + i < a.size() && (i < b.size() || carry != 0); ++i) {
    carry += a[offset + i] + (i < b.size() ? Int128{factor} * b[i] : 0);
    a[offset + i] = static_cast<std::uint32_t>(carry);
    carry >>= 32;
  }
  return carry;
}

/// Long division, which leaves the remainder in `a`. A digit guessed from the divisor's top two
/// limbs is never too small, and too large by at most 2.
Limbs long_divide(Limbs& a, const Limbs& b) {
  if (a.size() < b.size()) return {};
  const std::size_t lead = std::min<std::size_t>(2, b.size());
  const auto top = [](const Limbs& limbs, std::size_t end, std::size_t count) {
    UInt128 value = 0;
    for (std::size_t i = 1; i <= count; ++i) value = value << 32 | limbs[end - i];
    return value;
  };
  Limbs quotient(a.size() - b.size() + 1);
  a.push_back(0);
  for (std::size_t place = quotient.size(); place-- > 0;) {
    const UInt128 guess = top(a, a.size(), lead + 1) / top(b, b.size(), lead);
    auto digit = static_cast<std::int64_t>(std::min<UInt128>(guess, UINT32_MAX));
    for (Int128 owed = add_multiple(a, b, -digit, place); owed < 0; --digit) {
      owed += add_multiple(a, b, 1, place);
    }
    quotient[place] = static_cast<std::uint32_t>(digit);
    a.pop_back();
  }
  return quotient;
}

}  // namespace

void BigInt::become_lowest() { *this = BigInt(-1, {0, 0, 0, 1U << 31}); }

BigInt::BigInt(int sign, Limbs magnitude) {
  trim(magnitude);
  if (magnitude.size() > 4 || (magnitude.size() == 4 && magnitude[3] >> 31 != 0)) {
    small_ = sign;
    limbs_ = new Limbs(std::move(magnitude));
    return;
  }
  for (std::size_t i = magnitude.size(); i-- > 0;) small_ = small_ << 32 | magnitude[i];
  small_ *= sign;
}

BigInt::Limbs* BigInt::copy_limbs() const { return new Limbs(*limbs_); }

void BigInt::free_limbs() noexcept { delete limbs_; }

BigInt BigInt::power(unsigned base, unsigned exponent) {
  if (exponent * std::uint64_t(width_of(base)) < 127) {
    Int128 small = 1;
    for (; exponent > 0; --exponent) small *= base;
    return small;
  }
  BigInt result = 1;
  for (int bit = width_of(exponent); bit-- > 0;) {
    result = result * result;
    if ((exponent >> bit & 1) != 0) result = result * Int128{base};
  }
  return result;
}

BigInt::Limbs BigInt::magnitude() const {
  if (!is_small()) return *limbs_;
  Limbs limbs;
  for (UInt128 rest = magnitude_of(small_); rest != 0; rest >>= 32) {
    limbs.push_back(static_cast<std::uint32_t>(rest));
  }
  return limbs;
}

int BigInt::sign() const { return (small_ > 0) - (small_ < 0); }

int BigInt::bit_width() const {
  if (is_small()) return width_of(magnitude_of(small_));
  return static_cast<int>(32 * (limbs_->size() - 1)) + width_of(limbs_->back());
}

std::string BigInt::to_string() const {
  constexpr int chunk = 18;
  std::string text;
  BigInt rest = abs(*this);
  while (rest.bit_width() > 63) {
    auto [quotient, remainder] = divide(rest, power(10, chunk));
    const std::string digits = std::to_string(static_cast<std::int64_t>(remainder.small_));
    text.insert(0, std::string(chunk - digits.size(), '0') + digits);
    rest = std::move(quotient);
  }
  return std::to_string(sign() * static_cast<std::int64_t>(rest.small_)) + text;
}

BigInt BigInt::operator-() const {
  BigInt negated = *this;
  negated.small_ = -small_;
  return negated;
}

BigInt operator+(const BigInt& a, const BigInt& b) {
  Int128 sum = 0;
  if (a.is_small() && b.is_small() && !__builtin_add_overflow(a.small_, b.small_, &sum)) return sum;
  Limbs larger = a.magnitude();
  Limbs smaller = b.magnitude();
  const bool swapped = std::is_lt(compare(larger, smaller));
  if (swapped) larger.swap(smaller);
  larger.push_back(0);
  add_multiple(larger, smaller, a.sign() * b.sign());
  return {(swapped ? b : a).sign(), std::move(larger)};
}

BigInt operator*(const BigInt& a, const BigInt& b) {
  if (a.is_word() && b.is_word()) [[likely]]
    return multiply(static_cast<std::int64_t>(a.small_), static_cast<std::int64_t>(b.small_));
  if (a.bit_width() + b.bit_width() <= 127) return a.small_ * b.small_;
  const Limbs x = a.magnitude();
  const Limbs y = b.magnitude();
  Limbs product(x.size() + y.size());
  for (std::size_t i = 0; i < x.size(); ++i) add_multiple(product, y, x[i], i);
  return {a.sign() * b.sign(), std::move(product)};
}

std::pair<BigInt, BigInt> divide(const BigInt& a, const BigInt& divisor) {
  std::pair<BigInt, BigInt> result;
  if (a.is_small() && divisor.is_small()) {
    const Int128 quotient = a.small_ / divisor.small_;
    result = {quotient, a.small_ - quotient * divisor.small_};
  } else {
    Limbs rest = a.magnitude();
    result.first = BigInt(a.sign(), long_divide(rest, divisor.magnitude()));
    result.second = BigInt(a.sign(), std::move(rest));
  }
  if (result.second.sign() < 0) result = {result.first - 1, result.second + divisor};
  return result;
}

BigInt gcd(BigInt a, BigInt b) {
  a = abs(a);
  b = abs(b);
  while (b.sign() != 0) {
    if (a.bit_width() <= 64 && b.bit_width() <= 64) {
      return std::gcd(static_cast<std::uint64_t>(a.small_), static_cast<std::uint64_t>(b.small_));
    }
    a = std::exchange(b, divide(a, b).second);
  }
  return a;
}

std::strong_ordering operator<=>(const BigInt& a, const BigInt& b) {
  if (a.is_small() && b.is_small()) return a.small_ <=> b.small_;
  return (a - b).sign() <=> 0;
}

}  // namespace prunus::detail

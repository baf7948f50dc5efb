// Fixed-width arithmetic: a (profit, cost) pair, and products that cannot overflow.
#pragma once

#include <bit>
#include <compare>
#include <cstdint>
#include <utility>

#include "prunus/detail/big_int.hpp"

namespace prunus::detail {

constexpr UInt128 magnitude_of(Int128 value) {
  return value < 0 ? -static_cast<UInt128>(value) : static_cast<UInt128>(value);
}

constexpr int width_of(UInt128 value) {
  const auto high = static_cast<std::uint64_t>(value >> 64);
  return high != 0 ? 128 - std::countl_zero(high)
                   : 64 - std::countl_zero(static_cast<std::uint64_t>(value));
}

/// Within 2 units in the last place, and several times as fast as the compiler's own conversion.
inline double approximate(Int128 value) {
  const UInt128 size = magnitude_of(value);
  const double rounded = static_cast<double>(static_cast<std::uint64_t>(size >> 64)) * 0x1p64 +
                         static_cast<double>(static_cast<std::uint64_t>(size));
  return value < 0 ? -rounded : rounded;
}
inline double approximate(std::int64_t value) { return static_cast<double>(value); }

/// high · 2^128 + low, with only what sums of products need.
struct Int256 {
  constexpr Int256(int value = 0) : high(value < 0 ? -1 : 0), low(static_cast<UInt128>(value)) {}
  constexpr Int256(Int128 upper, UInt128 lower) : high(upper), low(lower) {}

  friend constexpr Int256 operator+(const Int256& a, const Int256& b) {
    const UInt128 sum = a.low + b.low;
    return {a.high + b.high + (sum < a.low), sum};
  }
  friend constexpr Int256 operator-(const Int256& a, const Int256& b) {
    return {a.high - b.high - (a.low < b.low), a.low - b.low};
  }
  constexpr Int256& operator+=(const Int256& other) { return *this = *this + other; }
  constexpr Int256& operator-=(const Int256& other) { return *this = *this - other; }
  friend constexpr auto operator<=>(const Int256&, const Int256&) = default;

  Int128 high;
  UInt128 low;
};

constexpr Int128 multiply(std::int64_t a, std::int64_t b) { return Int128{a} * b; }

constexpr Int256 multiply(Int128 a, Int128 b) {
  const auto half = [](UInt128 value) -> UInt128 { return static_cast<std::uint64_t>(value); };
  const auto x = static_cast<UInt128>(a);
  const auto y = static_cast<UInt128>(b);
  const UInt128 bottom = half(x) * half(y);
  const UInt128 left = (x >> 64) * half(y) + (bottom >> 64);
  const UInt128 right = half(x) * (y >> 64) + half(left);
  UInt128 top = (x >> 64) * (y >> 64) + (left >> 64) + (right >> 64);
  // Read as unsigned, a negative factor is too large by 2^128.
  top -= (y & static_cast<UInt128>(a >> 127)) + (x & static_cast<UInt128>(b >> 127));
  return {static_cast<Int128>(top), (right << 64) | half(bottom)};
}

template <class T>
using Product = decltype(multiply(T{}, T{}));

/// The totals of some nodes. With a positive cost it also serves as the price profit / cost.
template <class T>
struct Pair {
  T profit;
  T cost;

  friend Pair operator+(const Pair& a, const Pair& b) {
    return {a.profit + b.profit, a.cost + b.cost};
  }
  friend Pair operator-(const Pair& a, const Pair& b) {
    return {a.profit - b.profit, a.cost - b.cost};
  }
  Pair& operator+=(const Pair& other) { return *this = *this + other; }
  friend bool operator==(const Pair&, const Pair&) = default;
};

/// profit − price·cost, times the price's denominator. Every decision is the sign of one of these.
template <class T>
Product<T> net_at(const Pair<T>& totals, const Pair<T>& price) {
  return multiply(totals.profit, price.cost) - multiply(totals.cost, price.profit);
}

/// condition ? a : b without a branch, which real data would mispredict half of the time.
template <class T>
T pick(bool condition, T a, T b) {
  return b ^ ((a ^ b) & static_cast<T>(-static_cast<std::int64_t>(condition)));
}
inline Int256 pick(bool condition, Int256 a, Int256 b) {
  return {pick(condition, a.high, b.high), pick(condition, a.low, b.low)};
}
template <class T>
Pair<T> pick(bool condition, Pair<T> a, Pair<T> b) {
  return {pick(condition, a.profit, b.profit), pick(condition, a.cost, b.cost)};
}

}  // namespace prunus::detail

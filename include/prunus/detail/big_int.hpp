// Integers of any size, for prunus::Number. Not part of the public interface.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace prunus::detail {

__extension__ using Int128 = __int128;
__extension__ using UInt128 = unsigned __int128;

/// Values below 2^127 in magnitude, which are nearly all that occur, need no allocation.
class BigInt {
 public:
  BigInt() = default;
  BigInt(Int128 value) : small_(value) {
    if (static_cast<UInt128>(value) == UInt128{1} << 127) become_lowest();
  }
  BigInt(const BigInt& other)
      : small_(other.small_), limbs_(other.is_small() ? nullptr : other.copy_limbs()) {}
  BigInt(BigInt&& other) noexcept
      : small_(other.small_), limbs_(std::exchange(other.limbs_, nullptr)) {}
  BigInt& operator=(BigInt other) noexcept {
    small_ = other.small_;
    std::swap(limbs_, other.limbs_);
    return *this;
  }
  ~BigInt() {
    if (!is_small()) free_limbs();
  }
  static BigInt power(unsigned base, unsigned exponent);

  int sign() const;
  int bit_width() const;
  bool is_small() const { return limbs_ == nullptr; }
  bool is_word() const { return is_small() && small_ == static_cast<std::int64_t>(small_); }
  /// The value, if is_small().
  Int128 small() const { return small_; }
  std::string to_string() const;

  BigInt operator-() const;
  friend BigInt operator+(const BigInt& a, const BigInt& b);
  friend BigInt operator-(const BigInt& a, const BigInt& b) { return a + -b; }
  friend BigInt operator*(const BigInt& a, const BigInt& b);
  /// The quotient rounded down and the remainder, for a positive divisor.
  friend std::pair<BigInt, BigInt> divide(const BigInt& a, const BigInt& divisor);
  friend BigInt operator/(const BigInt& a, const BigInt& b) { return divide(a, b).first; }
  friend BigInt abs(const BigInt& a) { return a.sign() < 0 ? -a : a; }
  friend BigInt gcd(BigInt a, BigInt b);
  friend bool operator==(const BigInt& a, const BigInt& b) { return std::is_eq(a <=> b); }
  friend std::strong_ordering operator<=>(const BigInt& a, const BigInt& b);

 private:
  using Limbs = std::vector<std::uint32_t>;
  BigInt(int sign, Limbs magnitude);
  Limbs magnitude() const;
  void become_lowest();
  // Out of line, since these would otherwise be most of the code wherever a number is used.
  Limbs* copy_limbs() const;
  void free_limbs() noexcept;

  Int128 small_ = 0;        // the value, or only its sign when there are limbs
  Limbs* limbs_ = nullptr;  // owned: the magnitude, least significant first
};

/// The library's own way into the public classes.
struct Access;

}  // namespace prunus::detail

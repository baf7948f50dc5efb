// A fraction's decimal ends if its denominator, once rid of twos and fives, divides the numerator.
// Both ways find how many places to show, and then the integer that has those digits.
#include "core/numbers/printing.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "core/numbers/columns.hpp"
#include "core/numbers/wide.hpp"

namespace prunus::detail {
namespace {

constexpr std::uint64_t seventeen_digits = 10'000'000'000'000'000;  // the least that has them

constexpr auto tens = [] {
  std::array<UInt128, 39> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// Never too many for 17 digits, given how many more bits the numerator has than the denominator.
int fewest_places(int bits) {
  // The fraction is log10(2), near enough that a number would need 10^8 bits to tell.
  return std::max(0, 15 - static_cast<int>(std::int64_t{bits} * 1'292'913'986 >> 32));
}

/// Divides out every `factor`, and says how many there were.
int remove_factor(BigInt& number, int factor) {
  for (int count = 0;; ++count) {
    auto [quotient, remainder] = divide(number, factor);
    if (remainder.sign() != 0) return count;
    number = std::move(quotient);
  }
}

/// Of a value below 10^8, in a byte each from the lowest: halves, then quarters, then eighths.
[[gnu::always_inline]] inline std::uint64_t eight_digits(std::uint64_t value) {
  const std::uint64_t fours = value / 10'000 | value % 10'000 << 32;
  const std::uint64_t hundreds = fours * 10'486 >> 20 & 0x7f'0000'007f;
  const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
  const std::uint64_t upper = twos * 103 >> 10 & 0x000f'000f'000f'000f;
  return upper | (twos - 10 * upper) << 8;
}

/// With zeros in front, to make at least `least` digits. It may spoil 7 characters past them.
[[gnu::always_inline]] inline char* write_digits(char* out, std::uint64_t value, int least) {
  static_assert(std::endian::native == std::endian::little);
  constexpr std::uint64_t group = 100'000'000;
  const auto write = [&](std::uint64_t part, int fewest) __attribute__((always_inline)) {
    const std::uint64_t digits = eight_digits(part);
    const int zeros = std::min(std::countr_zero(digits) / 8, 8 - std::max(fewest, 1));
    const std::uint64_t text = (digits | 0x3030'3030'3030'3030) >> 8 * zeros;
    std::memcpy(out, &text, sizeof text);
    out += 8 - zeros;
  };
  for (; least > 24; --least) *out++ = '0';
  const bool three = value >= group * group || least > 16;
  const bool two = three || value >= group || least > 8;
  if (three) write(value / group / group, least - 16);
  if (two) write(value / group % group, three ? 8 : least - 8);
  write(two ? value % group : value, two ? 8 : least);
  return out;
}

/// scaled / 10^places, for scaled below 10^38.
char* write_scaled(char* const out, UInt128 scaled, int places) {
  char* end = out;
  if (scaled >> 64 == 0) {
    end = write_digits(end, static_cast<std::uint64_t>(scaled), places + 1);
  } else {
    end = write_digits(end, static_cast<std::uint64_t>(scaled / tens[19]), places + 1 - 19);
    end = write_digits(end, static_cast<std::uint64_t>(scaled % tens[19]), 19);
  }
  char* const point = end - places;
  while (end > point && end[-1] == '0') --end;
  if (end == point) return end;
  std::copy_backward(point, end, end + 1);
  *point = '.';
  return end + 1;
}

}  // namespace

char* write_integer(char* out, std::int64_t value) {
  if (value >= 0 && value < 10) return *out = static_cast<char>('0' + value), out + 1;
  *out = '-';
  return write_digits(out + (value < 0), static_cast<std::uint64_t>(magnitude_of(value)), 1);
}

char* write_short_decimal(char* out, const Number& number) {
  const BigInt& above = Access::numerator(number);
  const BigInt& below = Access::denominator(number);
  if (!above.is_small() || !below.is_small() || below.small() >> 63 != 0) return nullptr;
  const UInt128 size = magnitude_of(above.small());
  const auto divisor = static_cast<std::uint64_t>(below.small());
  if (size >= tens[38]) return nullptr;
  if (above.small() < 0) *out++ = '-';
  if (divisor == 1 && size >> 64 == 0)
    return write_digits(out, static_cast<std::uint64_t>(size), 1);

  const int twos = std::countr_zero(divisor);
  int fives = 0;
  std::uint64_t odd = divisor >> twos;
  for (; odd % 5 == 0; odd /= 5) ++fives;
  if (size % odd == 0) {
    const int places = std::max(twos, fives);
    if (places > 37) return nullptr;
    const UInt128 factor = tens[places] / (divisor / odd);
    if (width_of(size / odd) + width_of(factor) > 126) return nullptr;
    return write_scaled(out, size / odd * factor, places);
  }
  // The product stays below 10^17 times the divisor, unless it is the numerator itself.
  int places = fewest_places(width_of(size) - width_of(divisor));
  UInt128 scaled = size * tens[places];
  for (; scaled < UInt128{divisor} * seventeen_digits; scaled *= 10) ++places;
  return write_scaled(out, (scaled + divisor / 2) / divisor, places);
}

std::string long_decimal(const Number& number) {
  const BigInt& above = Access::numerator(number);
  const BigInt& below = Access::denominator(number);
  BigInt odd = below;
  const int twos = remove_factor(odd, 2);
  int places = std::max(twos, remove_factor(odd, 5));
  const Number size = Access::fraction(abs(above), below);
  if (divide(above, odd).second.sign() != 0) {
    places = fewest_places(above.bit_width() - below.bit_width());
    while (size * power(10, places) < seventeen_digits) ++places;
  }
  std::string text = floor(size * power(10, places) + Access::fraction(1, 2)).to_string();
  if (places > 0) {
    const auto decimals = static_cast<std::size_t>(places);
    if (text.size() <= decimals) text.insert(0, decimals + 1 - text.size(), '0');
    text.insert(text.size() - decimals, 1, '.');
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
  }
  return number.sign() < 0 ? '-' + text : text;
}

}  // namespace prunus::detail

// Puts numbers with exponents of their own on one scale: the finest that any of them needs if the
// total then fits, and else the finest at which it does.
#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <optional>

#include "core/numbers/columns.hpp"
#include "core/numbers/wide.hpp"

namespace prunus::detail {
namespace {

struct Values {
  std::size_t size;
  unsigned base;
  const ScientificSource& source;

  /// Calls visit(position, value) until it returns false, and says whether it never did.
  template <class Visit>
  bool all(Visit visit) const {
    std::array<Scientific, 256> chunk;
    for (std::size_t first = 0; first < size; first += chunk.size()) {
      const std::size_t count = std::min(chunk.size(), size - first);
      source(first, {chunk.data(), count});
      for (std::size_t i = 0; i < count; ++i) {
        if (!visit(first + i, chunk[i])) return false;
      }
    }
    return true;
  }
};

/// The powers of a base below 2^127, each with the most digits that it can multiply in 127 bits.
struct Powers {
  constexpr explicit Powers(unsigned base) {
    constexpr UInt128 top = (UInt128{1} << 127) - 1;
    for (UInt128 next = 1;; next *= base) {
      value[count] = next;
      most[count++] = top / next;
      if (next > top / base) break;
    }
  }

  std::array<UInt128, 127> value{};
  std::array<UInt128, 127> most{};
  int count = 0;
};

constexpr Powers binary_powers(2);
constexpr Powers decimal_powers(10);

/// The column on the scale base^exponent, unless its total is too large for T.
template <class T>
std::optional<Column> on_scale(const Values& values, int exponent, const Number& rounding) {
  const Powers& powers = values.base == 2 ? binary_powers : decimal_powers;
  Buffer<T> integers(values.size);
  UInt128 total = 0;
  UInt128 sum = 0;
  std::size_t rounded = 0;
  const bool fits = values.all([&](std::size_t position, const Scientific& value) {
    UInt128 size = magnitude_of(value.digits);
    const int shift = size == 0 ? 0 : value.exponent - exponent;
    if (shift >= 0) {
      if (shift >= powers.count || size > powers.most[shift]) return false;
      size *= powers.value[shift];
    } else {
      const UInt128 divisor = -shift < powers.count ? powers.value[-shift] : ~UInt128{0};
      rounded += size % divisor != 0;
      // Never to 0: a node that became free could make the ratio unbounded.
      size = std::max<UInt128>(1, (size + divisor / 2) / divisor);
    }
    total += size;
    if (value.digits < 0) size = -size;
    sum += size;
    integers[position] = static_cast<T>(size);
    return total < static_cast<UInt128>(total_limit<T>);
  });
  if (!fits) return {};
  const Number unit = power(values.base, exponent);
  return Access::wrap<Column>(ColumnData{std::move(integers), unit, rounding + unit * rounded,
                                         static_cast<Int128>(total), static_cast<Int128>(sum)});
}

}  // namespace

Column scientific_column(std::size_t size, unsigned base, const ScientificSource& source,
                         const Number& rounding) {
  const Values values{size, base, source};
  int finest = INT_MAX;
  values.all([&](std::size_t, const Scientific& value) {
    finest = std::min(finest, value.digits == 0 ? INT_MAX : value.exponent);
    return true;
  });
  if (finest == INT_MAX) finest = 0;
  if (auto column = on_scale<std::int64_t>(values, finest, rounding)) return *column;
  if (auto column = on_scale<Int128>(values, finest, rounding)) return *column;

  // Start just below the scale at which the total is estimated to fit.
  const double digit_bits = std::log2(base);
  double total_bits = -HUGE_VAL;
  values.all([&](std::size_t, const Scientific& value) {
    if (value.digits == 0) return true;
    const double bits =
        std::log2(std::abs(approximate(value.digits))) + value.exponent * digit_bits;
    total_bits =
        std::max(total_bits, bits) + std::log2(1 + std::exp2(-std::abs(total_bits - bits)));
    return true;
  });
  const auto estimate = static_cast<int>(std::floor((total_bits - 126) / digit_bits));
  for (int exponent = std::max(finest + 1, estimate);; ++exponent) {
    if (auto column = on_scale<Int128>(values, exponent, rounding)) return *column;
  }
}

}  // namespace prunus::detail

#include "prunus/column.hpp"

#include <algorithm>
#include <bit>
#include <climits>
#include <cmath>
#include <optional>

#include "core/numbers/columns.hpp"
#include "core/numbers/scale.hpp"

namespace prunus {

using detail::Access;
using detail::Buffer;
using detail::Int128;

namespace {

/// value / unit, if that is whole and their terms are short.
std::optional<Int128> in_units(const Number& value, const Number& unit) {
  for (const Number* each : {&value, &unit}) {
    if (!Access::numerator(*each).is_word() || !Access::denominator(*each).is_word()) return {};
  }
  const Int128 above = Access::numerator(value).small() * Access::denominator(unit).small();
  const Int128 below = Access::denominator(value).small() * Access::numerator(unit).small();
  return above % below == 0 ? std::optional(above / below) : std::nullopt;
}

template <class T>
Column shifted(std::span<const double> values, int finest) {
  Buffer<T> integers(values.size());
  std::ranges::transform(values, integers.begin(), [finest](double value) {
    const auto [digits, exponent] = detail::decompose(value);
    return static_cast<T>(static_cast<detail::UInt128>(digits)
                          << std::max(exponent - finest, 0) % 128);
  });
  return detail::make_column(std::move(integers), detail::power(2, finest));
}

/// In two short passes, unless the values might need rounding, or are all 0, or one is not finite.
std::optional<Column> plainly_exact(std::span<const double> values) {
  int finest = INT_MAX;
  std::uint64_t largest = 0;  // as bits, which are in the same order
  for (const double value : values) {
    largest = std::max(largest, std::bit_cast<std::uint64_t>(std::abs(value)));
    if (value != 0) finest = std::min(finest, detail::decompose(value).exponent);
  }
  if (largest == 0 || !std::isfinite(std::bit_cast<double>(largest))) return std::nullopt;
  const int bits = std::ilogb(std::bit_cast<double>(largest)) + 1 - finest;
  if (bits + detail::width_of(values.size()) > 126) return std::nullopt;
  // Either is right, since make_column goes by the sum. This is the one that it is likely to keep.
  return bits + detail::width_of(values.size()) <= 66 && bits < 63
             ? shifted<std::int64_t>(values, finest)
             : shifted<Int128>(values, finest);
}

}  // namespace

void Column::assign(std::span<const std::int64_t> values) { *this = detail::copied_column(values); }

void Column::assign(std::span<const std::uint64_t> values) {
  *this = detail::make_column(detail::buffer_of<Int128>(values), 1);
}

void Column::assign(std::span<const double> values) {
  if (const std::optional<Column> column = plainly_exact(values)) {
    *this = *column;
    return;
  }
  *this = detail::scientific_column(
      values.size(), 2, [&](std::size_t position, std::span<detail::Scientific> chunk) {
        for (detail::Scientific& parts : chunk) {
          if (!std::isfinite(values[position])) {
            throw InvalidInput(Cause::bad_value,
                               "the value at position " + std::to_string(position) + " is " +
                                   (std::isnan(values[position]) ? "NaN" : "infinite"),
                               {static_cast<Node>(position)});
          }
          parts = detail::decompose(values[position++]);
        }
      });
}

void Column::assign(std::span<const Number> values) {
  Number largest;
  Number least;
  for (const Number& value : values) {
    if (value.sign() > 0 && value > largest) largest = value;
    if (value.sign() < 0 && value < least) least = value;
  }
  largest = std::max(largest, -least);
  const Number finest = largest / Access::fraction(detail::total_limit<Int128>);
  Number unit = largest.sign() == 0 ? 1 : largest;
  for (const Number& value : values) {
    if (in_units(value, unit)) continue;
    unit = detail::common_unit(unit, value);
    if (unit <= finest) {
      const int bits =
          Access::numerator(finest).bit_width() - Access::denominator(finest).bit_width();
      unit = detail::power(10, static_cast<int>(std::ceil((bits + 1) * std::log10(2.0))));
      break;
    }
  }
  Buffer<Int128> integers(values.size());
  std::size_t rounded = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (const std::optional<Int128> whole = in_units(values[i], unit)) {
      integers[i] = *whole;
      continue;
    }
    const Number units = values[i] / unit;
    const auto [whole, rest] = divide(Access::numerator(units), Access::denominator(units));
    rounded += rest.sign();
    const Int128 nearest = whole.small() + (rest + rest >= Access::denominator(units));
    integers[i] = nearest != 0 ? nearest : units.sign();
  }
  *this = detail::make_column(std::move(integers), unit, unit * rounded);
}

std::size_t Column::size() const {
  return std::visit([](const auto& integers) { return integers.size(); }, data_->integers);
}

Number Column::operator[](std::size_t position) const {
  if (position >= size()) {
    throw InvalidInput(Cause::bad_argument,
                       "the column has no position " + std::to_string(position));
  }
  return std::visit(
      [&](const auto& integers) { return detail::times(integers[position], data_->unit); },
      data_->integers);
}

std::vector<double> Column::to_doubles() const {
  const detail::Approximation times_unit(data_->unit);
  std::vector<double> values;
  values.reserve(size());
  std::visit(
      [&](const auto& integers) {
        for (const auto integer : integers) values.push_back(times_unit(integer));
      },
      data_->integers);
  return values;
}

const Number& Column::rounding() const { return data_->rounding; }

Column Column::scaled(const Number& factor) const {
  if (factor == 1) return *this;
  const int sign = factor.sign();
  detail::ColumnData data = *data_;
  std::visit(
      [&](auto& integers) {
        for (auto& integer : integers) integer *= sign;
      },
      data.integers);
  data.magnitude *= sign * sign;
  data.sum *= sign;
  data.unit = sign == 0 ? 1 : Access::reduced(data.unit * factor * sign);
  data.rounding = data.rounding * factor * sign;
  return Access::wrap<Column>(std::move(data));
}

}  // namespace prunus

// A list of profits or of costs, held exactly as integers on one scale.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include "prunus/number.hpp"

namespace prunus {

namespace detail {
struct ColumnData;

template <class Range>
using ValueOf = std::remove_cvref_t<decltype(*std::begin(std::declval<const Range&>()))>;

template <class Value>
concept Exact = std::integral<Value> || std::same_as<Value, float> || std::same_as<Value, double> ||
                std::same_as<Value, Number>;
}  // namespace detail

/// Immutable, and cheap to copy. The integers take 64 bits if their magnitudes sum to less than
/// 2^62, and else 128. If the sum would reach 2^126 the values are rounded, keeping their signs.
class Column {
 public:
  /// From any range of integers, floats, doubles or Numbers. O(n).
  /// Throws InvalidInput, with the position, for NaN and infinity.
  template <class Range>
    requires detail::Exact<detail::ValueOf<Range>>
  Column(const Range& values) {
    using Value = detail::ValueOf<Range>;
    using Integer = std::conditional_t<std::is_signed_v<Value>, std::int64_t, std::uint64_t>;
    using Real = std::conditional_t<std::floating_point<Value>, double, Number>;
    using Held = std::conditional_t<std::integral<Value>, Integer, Real>;
    if constexpr (std::convertible_to<const Range&, std::span<const Held>>) {
      assign(std::span<const Held>(values));
    } else {
      assign(std::span<const Held>(std::vector<Held>(std::begin(values), std::end(values))));
    }
  }
  Column(std::initializer_list<Number> values) { assign(std::span(values.begin(), values.size())); }

  std::size_t size() const;
  /// Throws InvalidInput if there is no such position.
  Number operator[](std::size_t position) const;
  /// Every value, to within a few units in the last place.
  std::vector<double> to_doubles() const;
  /// The most by which rounding has moved any sum of the values: 0 if the column is exact.
  const Number& rounding() const;
  /// Every value times `factor`, exactly.
  Column scaled(const Number& factor) const;

 private:
  friend detail::Access;
  Column() = default;
  void assign(std::span<const std::int64_t> values);
  void assign(std::span<const std::uint64_t> values);
  void assign(std::span<const double> values);
  void assign(std::span<const Number> values);

  std::shared_ptr<const detail::ColumnData> data_;
};

}  // namespace prunus

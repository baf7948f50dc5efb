// Weighs a node at both ends of a range of prices.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/numbers/scale.hpp"

namespace prunus::detail {

/// A node's worth at each end of the range. Erring upwards at `low` and downwards at `high` only
/// leaves more nodes undecided.
template <class Value>
struct Worth {
  Value low;
  Value high;

  Worth& operator+=(const Worth& other) { return *this = {low + other.low, high + other.high}; }
};

/// Works in single 64-bit words whatever T is, on the leading bits of each number and with short
/// prices, rounding to the safe side.
template <class T>
class CoarseRange {
 public:
  using Value = std::int64_t;

  /// A range around [low, high], or nothing if those prices are too extreme to be short. If `high`
  /// is infinite, every node loses there.
  static std::optional<CoarseRange> around(double low, double high, const Pair<Int128>& magnitude) {
    CoarseRange range;
    range.open_ = high == HUGE_VAL;
    if (range.open_) high = low;
    range.profit_shift_ = std::max(0, width_of(magnitude.profit) - total_bits);
    range.cost_shift_ = std::max(0, width_of(magnitude.cost) - total_bits);
    // Rounding adds at most 1 a node, so a total stays below twice these, and a sum below 2^62.
    const double profits = approximate((magnitude.profit >> range.profit_shift_) + 1);
    const double costs = approximate((magnitude.cost >> range.cost_shift_) + 1);
    low = std::ldexp(low, range.cost_shift_ - range.profit_shift_);
    high = std::ldexp(high, range.cost_shift_ - range.profit_shift_);
    const double steepest = std::max(std::abs(low), std::abs(high));
    const double denominator = std::floor(0x1p59 / std::max(profits, costs * steepest));
    if (!std::isfinite(low + high) || low > high || denominator < 1) return {};
    range.denominator_ = static_cast<Value>(denominator);
    // A little wider, for an optimum that is one of the ends but for their rounding.
    const double spare = steepest * denominator * 0x1p-40;
    range.numerator_ = {static_cast<Value>(std::floor(low * denominator - spare)) - 1,
                        static_cast<Value>(std::ceil(high * denominator + spare)) + 1};
    // The lost bits add less than 1 to a profit and to a cost.
    const Value profit_lost = range.profit_shift_ > 0;
    const Value cost_lost = range.cost_shift_ > 0;
    range.slack_ = {
        profit_lost * range.denominator_ + cost_lost * std::max<Value>(0, -range.numerator_.low),
        cost_lost * std::max<Value>(0, range.numerator_.high) + (Value{range.open_} << 61)};
    return range;
  }

  Worth<Value> operator()(const Pair<T>& node) const {
    const Value profit = static_cast<Value>(node.profit >> profit_shift_) * denominator_;
    const auto cost = static_cast<Value>(node.cost >> cost_shift_);
    return {profit - cost * numerator_.low + slack_.low,
            profit - cost * numerator_.high - slack_.high};
  }
  bool keeps_all_bits() const { return profit_shift_ == 0 && cost_shift_ == 0; }
  /// The same in fewer steps, if it does.
  Worth<Value> of_all_bits(const Pair<T>& node) const {
    const Value profit = static_cast<Value>(node.profit) * denominator_;
    const auto cost = static_cast<Value>(node.cost);
    return {profit - cost * numerator_.low, profit - cost * numerator_.high - slack_.high};
  }
  bool contains(const Pair<T>& ratio) const {
    const Number numerator =
        Scale{power(2, -profit_shift_), power(2, -cost_shift_)}.ratio(ratio) * denominator_;
    return numerator >= numerator_.low && (open_ || numerator <= numerator_.high);
  }

  struct Line {
    double zero;  // the price at which it is 0
    double cost;  // how fast it falls
  };
  /// Through the best net values at the two ends.
  Line line_through(const Worth<Value>& net) const {
    const double slope =
        approximate(net.low - net.high) / approximate(numerator_.high - numerator_.low);
    const double zero = approximate(numerator_.low) + approximate(net.low) / slope;
    return {std::ldexp(zero / approximate(denominator_), profit_shift_ - cost_shift_),
            std::ldexp(slope, cost_shift_)};
  }

 private:
  static constexpr int total_bits = 44;

  bool open_ = false;
  int profit_shift_ = 0;
  int cost_shift_ = 0;
  Value denominator_ = 1;
  Worth<Value> numerator_{};
  Worth<Value> slack_{};
};

}  // namespace prunus::detail

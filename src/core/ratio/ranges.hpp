// Two ways to weigh a node at both ends of a range of prices.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/numbers/scale.hpp"

namespace prunus::detail {

/// A node's worth at each end of the range, each in a unit of its own. Erring upwards at `low` and
/// downwards at `high` only leaves more nodes undecided.
template <class Value>
struct Worth {
  Value low;
  Value high;
};

template <class T>
struct ExactRange {
  using Value = Product<T>;
  Pair<T> low;
  Pair<T> high;

  Worth<Value> operator()(const Pair<T>& node) const {
    return {net_at(node, low), net_at(node, high)};
  }
  bool contains(const Pair<T>& ratio) const {
    return net_at(ratio, low) >= 0 && net_at(ratio, high) <= 0;
  }
};

/// Works in single 64-bit words whatever T is, on the leading bits of each number and with short
/// prices, rounding to the safe side.
template <class T>
class CoarseRange {
 public:
  using Value = std::int64_t;

  /// A range around [low, high], or nothing if those prices are too extreme to be short.
  static std::optional<CoarseRange> around(double low, double high, const Pair<Int128>& magnitude) {
    CoarseRange range;
    range.profit_shift_ = std::max(0, width_of(magnitude.profit) - total_bits);
    range.cost_shift_ = std::max(0, width_of(magnitude.cost) - total_bits);
    // Rounding adds at most 1 a node, so a total stays below twice these, and a sum below 2^62.
    const double profits = approximate((magnitude.profit >> range.profit_shift_) + 1);
    const double costs = approximate((magnitude.cost >> range.cost_shift_) + 1);
    low = std::ldexp(low, range.cost_shift_ - range.profit_shift_);
    high = std::ldexp(high, range.cost_shift_ - range.profit_shift_);
    const double steepest = std::max(std::abs(low), std::abs(high));
    const double denominator = std::floor(0x1p59 / std::max(profits, costs * steepest));
    if (denominator < 1) return {};
    range.denominator_ = static_cast<Value>(denominator);
    range.numerator_ = {static_cast<Value>(std::floor(low * denominator)),
                        static_cast<Value>(std::ceil(high * denominator))};
    // The lost bits add less than 1 to a profit and to a cost.
    const Value profit_lost = range.profit_shift_ > 0;
    const Value cost_lost = range.cost_shift_ > 0;
    range.slack_ = {
        profit_lost * range.denominator_ + cost_lost * std::max<Value>(0, -range.numerator_.low),
        cost_lost * std::max<Value>(0, range.numerator_.high)};
    return range;
  }

  Worth<Value> operator()(const Pair<T>& node) const {
    const Value profit = static_cast<Value>(node.profit >> profit_shift_) * denominator_;
    const auto cost = static_cast<Value>(node.cost >> cost_shift_);
    return {profit - cost * numerator_.low + slack_.low,
            profit - cost * numerator_.high - slack_.high};
  }
  bool contains(const Pair<T>& ratio) const {
    const Number numerator =
        Scale{power(2, -profit_shift_), power(2, -cost_shift_)}.ratio(ratio) * denominator_;
    return numerator >= numerator_.low && numerator <= numerator_.high;
  }

 private:
  static constexpr int total_bits = 44;

  int profit_shift_ = 0;
  int cost_shift_ = 0;
  Value denominator_ = 1;
  Worth<Value> numerator_{};
  Worth<Value> slack_{};
};

}  // namespace prunus::detail

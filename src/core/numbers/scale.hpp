// Between the caller's numbers and the solvers' integers.
#pragma once

#include <cmath>

#include "core/access.hpp"
#include "core/numbers/columns.hpp"
#include "core/numbers/wide.hpp"
#include "prunus/plan.hpp"

namespace prunus::detail {

/// A fraction with terms below 2·limit that compares as `exact` does with every fraction whose
/// terms are below `limit`.
Pair<Int128> equivalent_fraction(const Number& exact, Int128 limit);

/// The greatest common divisor of value(0) to value(count - 1), or 1 if all are 0.
template <class Value>
Int128 common_step(std::size_t count, const Value& value) {
  BigInt divisor;
  for (std::size_t i = 0; i < count && divisor != 1; ++i) divisor = gcd(divisor, value(i));
  return divisor.sign() == 0 ? 1 : divisor.small();
}

/// What one of the solvers' integers is worth. The solvers only maximise: to minimise they get
/// negated profits, and a negative profit_unit turns their totals and prices back.
struct Scale {
  Number profit_unit;
  Number cost_unit;

  Scale facing(Sense sense) const {
    return {sense == Sense::maximize ? profit_unit : -profit_unit, cost_unit};
  }
  Number profit(Int128 integer) const { return times(integer, profit_unit); }
  Number cost(Int128 integer) const { return times(integer, cost_unit); }
  Number ratio(Int128 gain, Int128 spent) const;
  template <class T>
  Number ratio(const Pair<T>& totals) const {
    return ratio(totals.profit, totals.cost);
  }
  /// A price that fits T, and at which every decision falls as it does at `exact`.
  template <class T>
  Pair<T> price(const Number& exact) const {
    const Pair<Int128> fitted =
        equivalent_fraction(exact * cost_unit / profit_unit, total_limit<T>);
    return {static_cast<T>(fitted.profit), static_cast<T>(fitted.cost)};
  }
};

/// Multiplies by a unit in floating point. The unit's terms are kept apart, so that 3 tenths give
/// 0.3, and so is its exponent, which may be out of range when the product is not.
class Approximation {
 public:
  explicit Approximation(const Number& unit);

  /// The pair's ratio, for a cost that is not 0.
  template <class T>
  double operator()(const Pair<T>& pair) const {
    const double value =
        approximate(pair.profit) * numerator_ / (approximate(pair.cost) * denominator_);
    return (exponent_ == 0 ? value : std::ldexp(value, exponent_)) + 0.0;  // -0 becomes 0
  }
  template <class T>
  double operator()(T integer) const {
    return (*this)(Pair<T>{integer, 1});
  }

 private:
  double numerator_;
  double denominator_;
  int exponent_;
};

}  // namespace prunus::detail

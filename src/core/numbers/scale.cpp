#include "core/numbers/scale.hpp"

#include <algorithm>

namespace prunus::detail {

// Walks the continued fraction. When the next term would pass the limit, `exact` lies strictly
// between two neighbours among the fractions within it, and so does their mediant.
Pair<Int128> equivalent_fraction(const Number& exact, Int128 limit) {
  BigInt top = abs(Access::numerator(exact));
  BigInt bottom = Access::denominator(exact);
  const int sign = exact.sign();
  if (top < limit && bottom < limit) return {sign * top.small(), bottom.small()};
  Pair<Int128> older{0, 1};
  Pair<Int128> newer{1, 0};
  while (true) {
    const auto room = [&](Int128 from, Int128 step) {
      return step == 0 ? limit : (limit - 1 - from) / step;
    };
    const Int128 most = std::min(room(older.profit, newer.profit), room(older.cost, newer.cost));
    auto [term, rest] = divide(top, bottom);
    const Int128 steps = term > most ? most + 1 : term.small();
    const Pair<Int128> next = older + Pair<Int128>{steps * newer.profit, steps * newer.cost};
    if (steps > most || rest.sign() == 0) return {sign * next.profit, next.cost};
    older = std::exchange(newer, next);
    top = std::exchange(bottom, std::move(rest));
  }
}

Number Scale::ratio(Int128 gain, Int128 spent) const {
  const auto is_one = [](const BigInt& value) { return value.is_small() && value.small() == 1; };
  if (spent > 0 && is_one(Access::numerator(profit_unit)) && is_one(Access::numerator(cost_unit)) &&
      Access::denominator(profit_unit) == Access::denominator(cost_unit)) {
    return Access::small_fraction(gain, spent);
  }
  return profit(gain) / cost(spent);
}

Approximation::Approximation(const Number& unit) {
  const auto excess = [](const BigInt& term) { return std::max(0, term.bit_width() - 200); };
  const auto leading = [&](const BigInt& term) {
    return (Access::fraction(term) * power(2, -excess(term))).to_double();
  };
  const Number lowest = Access::reduced(unit);
  numerator_ = leading(Access::numerator(lowest));
  denominator_ = leading(Access::denominator(lowest));
  exponent_ = excess(Access::numerator(lowest)) - excess(Access::denominator(lowest));
}

}  // namespace prunus::detail

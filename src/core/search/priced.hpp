// A model at one price, as a graph of integers.
#pragma once

#include "core/search/model.hpp"

namespace prunus::detail {

inline BigInt big(Int128 value) { return value; }
inline BigInt big(const Int256& value) {
  const BigInt half = Int128{1} << 64;
  return (BigInt(value.high) * half + static_cast<Int128>(value.low >> 64)) * half +
         static_cast<Int128>(static_cast<std::uint64_t>(value.low));
}

/// A plan's net value is a whole number of units. They are exact unless they would need more than
/// 246 bits: then each way's gain is rounded up, so that a bound on them is still a bound.
struct Units {
  Units(const NetworkData& data, const Number& price) {
    const Number asked = Access::reduced(price * data.scale.cost_unit / data.scale.profit_unit);
    fraction = equivalent_fraction(asked, total_limit<Int128>);
    const Number off = asked - Access::fraction(fraction.profit, fraction.cost);
    error = off * off.sign() * data.scale.profit(data.magnitude.cost);
    const BigInt span = BigInt(data.magnitude.profit + 1) * fraction.cost +
                        BigInt(data.magnitude.cost + 1) * fraction.profit;
    bits = span.bit_width() + headroom;
    shift = std::max(0, bits - 256);
    unit = data.scale.profit_unit * power(2, shift) / Access::fraction(fraction.cost);
  }

  static constexpr int headroom = 10;

  Pair<Int128> fraction;  // the price, or one that ranks all plans as it does
  Number error;           // the most by which that moves a plan's net value
  int bits;               // that the search needs
  int shift;
  Number unit;

  template <class T>
  T gain(const Weight& weight) const {
    if constexpr (std::is_same_v<T, Int256>) {
      const Int256 exact = net_at(weight, fraction);
      if (shift == 0) return exact;
      const Int256 raised = exact + ((1 << shift) - 1);
      return {raised.high >> shift, raised.low >> shift | static_cast<UInt128>(raised.high)
                                                              << (128 - shift)};
    } else {
      return static_cast<T>(weight.profit) * static_cast<T>(fraction.cost) -
             static_cast<T>(weight.cost) * static_cast<T>(fraction.profit);
    }
  }
};

/// A vertex's prize is the most that any way into it gains, and an arc costs what it gains less.
template <class T>
class Priced {
 public:
  Priced(const Model& model, const Units& units)
      : units_(units), total_(units.gain<T>(model.base)) {
    graph.arcs.resize(model.ways.size());
    graph.prize.assign(model.size(), 0);
    for (std::size_t i = 0; i < model.ways.size(); ++i) {
      const Model::Way& way = model.ways[i];
      graph.arcs[i] = {way.tail, way.head, units.gain<T>(model.weight(way))};
      graph.prize[way.head] = std::max(graph.prize[way.head], graph.arcs[i].cost);
    }
    T prizes = 0;
    for (const T prize : graph.prize) prizes += prize;
    const T start = model.one_start ? prizes + 1 : 0;
    total_ += prizes + start;
    for (Arc<T>& arc : graph.arcs)
      arc.cost = graph.prize[arc.head] - arc.cost + (arc.tail == 0 ? start : 0);
    for (Node vertex = 1; vertex < model.size(); ++vertex) {
      if (model.needed[vertex] != 0) graph.prize[vertex] = endless<T>;
    }
    graph.finish();
  }

  Graph<T> graph;

  /// No tree that loses this much has a higher net value.
  Number value(T loss) const {
    return Access::fraction(big(total_ - loss)) * units_.unit + units_.error;
  }

  /// Every tree whose net value is above `value`, or with `or_equal` at least that, loses less.
  T loss_to_beat(const Number& value, bool or_equal) const {
    const Number count = (value - units_.error) / units_.unit;
    const BigInt least = or_equal ? -floor(-count) : floor(count) + 1;
    const BigInt loss = std::clamp(big(total_) - least + 1, BigInt(0), big(endless<T>));
    if constexpr (std::is_same_v<T, Int256>) {
      const BigInt half = Int128{1} << 64;
      const auto [upper, lowest] = divide(loss, half);
      const auto [high, middle] = divide(upper, half);
      return {high.small(),
              static_cast<UInt128>(middle.small()) << 64 | static_cast<UInt128>(lowest.small())};
    } else {
      return static_cast<T>(loss.small());
    }
  }

 private:
  const Units& units_;
  T total_;  // a tree's net value, plus its loss
};

}  // namespace prunus::detail

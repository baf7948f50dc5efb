// The default path for no negative cost: find a narrow range for the optimum, settle most nodes by
// it, and solve the small tree that is left.
//
// If that tree's optimum lies in the range, it is the whole tree's: there the two trees have the
// same best net value, and it is 0. The best net value is convex in the price, so where a range
// misses, the line through its two values meets 0 below the optimum, and the next range starts
// there. The number of tries is fixed and the plain path follows, so all is O(n).
#pragma once

#include "core/ratio/sample.hpp"
#include "core/ratio/sift.hpp"

namespace prunus::detail {

/// The largest optimal plan, unless the tries run out.
template <class T>
std::optional<Choice<T>> sifted_optimum(const Ranked<T>& tree, const Pair<Int128>& magnitude,
                                        Work& work) {
  constexpr int tries = 8;
  Worth<double> ends = likely_range(tree, work);
  Sieve<T> sieve(tree);
  for (int attempt = 0; attempt < tries; ++attempt) {
    const auto range = CoarseRange<T>::around(ends.low, ends.high, magnitude);
    if (!range) break;
    const Worth<std::int64_t> net = sieve.weigh(*range);
    work.steps += tree.size;
    if (net.low >= 0 && net.high <= 0) {
      const Layout<T> open = sieve.open_tree();
      const Ranked<T> small = ranked(open.view());
      if (small.total.cost == 0) break;
      const Choice<T> best = plain_optimum(small, work);
      if (!range->contains(best.totals)) break;
      return Choice<T>{std::move(sieve).expand(best.selected), best.totals};
    }
    const auto [zero, cost] = range->line_through(net);
    const double low = std::max(zero, ratio_of(tree.total));
    if (net.low < 0) {
      ends = {low, ends.low};
    } else if (cost < approximate(tree.total.cost) / 8) {
      ends = {low, HUGE_VAL};  // the plan is small already, so all of it can be left open
    } else {
      ends = {low, low + (low - ends.low) / 2};
    }
  }
  return {};
}

/// The largest optimal plan.
template <class T>
Choice<T> tuned_optimum(const Ranked<T>& tree, const Pair<Int128>& magnitude, Work& work) {
  constexpr Node least_tree = 4096;
  auto answer = tree.size < least_tree ? std::nullopt : sifted_optimum(tree, magnitude, work);
  return answer ? std::move(*answer) : plain_optimum(tree, work);
}

}  // namespace prunus::detail

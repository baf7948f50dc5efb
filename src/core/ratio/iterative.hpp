// The two methods of §3.3 that only repeat the pass of Listing 1 over the whole tree.
#pragma once

#include <optional>

#include "core/numbers/scale.hpp"
#include "core/ratio/linear.hpp"
#include "core/sweep.hpp"
#include "core/work.hpp"

namespace prunus::detail {

/// Newton's method: the best plan at the ratio of one plan has a higher ratio, unless that was the
/// optimum. It starts from the totals of any plan with a cost. Returns the largest optimal plan, or
/// nothing if the passes run out.
template <class T>
std::optional<Choice<T>> newton(const Ranked<T>& tree, Pair<T> price, std::size_t passes,
                                Work& work) {
  BestPlans<T> plans(tree);
  for (; passes > 0; --passes) {
    const Pair<T> best = plans.totals_at(price, Ties::largest);
    work.steps += tree.size;
    if (net_at(best, price) == 0) return Choice<T>{std::move(plans).plan(), best};
    price = best;
  }
  return {};
}

/// The same in O(n): where Newton's method is slow, the linear algorithm takes over.
template <class T>
Choice<T> plain_optimum(const Ranked<T>& tree, Work& work) {
  constexpr std::size_t passes = 16;
  const bool bare = tree.roots.cost > 0 && net_at(tree.roots, tree.total) > 0;
  if (auto answer = newton(tree, bare ? tree.roots : tree.total, passes, work))
    return std::move(*answer);
  work.steps += tree.size;
  return best_at(tree, linear_optimum(tree, work), Ties::largest);
}

/// Bisection, made exact by ending when the interval is too short to hold two ratios: fractions
/// with denominators of at most C differ by at least 1/C².
template <class T>
Pair<T> bisect_optimum(const View<T>& tree, const Pair<Int128>& magnitude, Work& work) {
  const Scale plain{1, 1};
  const Number shortest = 1 / (plain.cost(magnitude.cost) * plain.cost(magnitude.cost));
  Pair<T> found = tree.total();  // its ratio is never below `low`
  Number low = -plain.profit(magnitude.profit);
  Mask keep(tree.size);
  for (Number width = -low * 2; width >= shortest;) {
    width = width / 2;
    const Number middle = low + width;
    const Pair<T> price = plain.price<T>(middle);
    const Pair<T> best = mark_best(tree, price, Ties::largest, keep);
    work.steps += tree.size;
    if (net_at(best, price) > 0) {
      low = middle;
      found = best;
    }
  }
  return found;
}

}  // namespace prunus::detail

// A guess at the optimum from the first nodes, which are a tree of their own. A guess only steers
// the search: a bad one costs time, and never changes the answer.
#pragma once

#include <cmath>

#include "core/ratio/iterative.hpp"
#include "core/ratio/range.hpp"

namespace prunus::detail {

template <class T>
double ratio_of(const Pair<T>& totals) {
  return approximate(totals.profit) / approximate(totals.cost);
}

/// A range of prices. If its high end is infinite, its low end is some plan's ratio.
template <class T>
Worth<double> likely_range(const Ranked<T>& tree, Work& work) {
  // About n^(2/3) nodes, which balances their cost with that of the nodes left undecided.
  Ranked<T> first = tree;
  first.size = static_cast<Node>(std::pow(tree.size, 2.0 / 3));
  Pair<T> others{};
  for (Node i = 0; i < first.size; ++i) {
    if (tree.parent[i] != no_parent) others += tree[i];
  }
  const auto solve = [&](const Pair<T>& roots) {
    first.roots = {roots.profit, std::max<T>(roots.cost, 1)};
    first.total = first.roots + others;
    return plain_optimum(first, work);
  };
  const double share = static_cast<double>(first.size) / tree.size;
  const Choice<T> best = solve({static_cast<T>(approximate(tree.roots.profit) * share),
                                static_cast<T>(approximate(tree.roots.cost) * share)});
  // A small plan says little of the whole tree's, but is cheap to better.
  if (std::count(best.selected.begin(), best.selected.end(), 1) < first.size / 16) {
    return {std::max(ratio_of(solve(tree.roots).totals), ratio_of(tree.total)), HUGE_VAL};
  }
  const double guess = ratio_of(best.totals);
  double squares = 0;
  for (Node i = 0; i < first.size; ++i) {
    const double net = approximate(tree.profit[i]) - guess * approximate(tree.cost[i]);
    squares += best.selected[i] != 0 && tree.parent[i] != no_parent ? net * net : 0;
  }
  const double margin = 3 * std::sqrt(squares) / approximate(best.totals.cost);
  const double low = std::max(guess - margin, ratio_of(tree.total));
  return {low, std::max(guess, low) + margin};
}

}  // namespace prunus::detail

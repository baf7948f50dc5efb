// The best plan at one price (the paper's Listing 1), as a loop with no division and no branch.
//
// Going backwards through the preorder, `run` is the best choice among the nodes from i on. Either
// node i is taken, on top of the best from i + 1, or its whole subtree is skipped, which leaves the
// best from end[i]. The difference between the two is the node's block: itself and all that is
// worth keeping below it.
#pragma once

#include <algorithm>
#include <array>

#include "core/numbers/columns.hpp"
#include "core/tree/layout.hpp"
#include "prunus/plan.hpp"

namespace prunus::detail {

/// Calls visit(i, block, kept) for the positions in [first, last), and returns the best totals.
/// A range that is not the whole tree counts as a forest of its own.
template <class T, class Visit>
Pair<T> sweep(const View<T> tree, Node first, Node last, const Pair<T> price, Ties ties,
              Visit visit) {
  const Product<T> least = ties == Ties::largest ? 0 : 1;
  std::array<Pair<T>, max_slots> from_end{};
  Pair<T> run{};
  for (Node i = last - 1; i >= first; --i) {
    const std::uint8_t code = tree.slot[i];
    const Pair<T> without = from_end[own_slot(code)];
    const Pair<T> with = run + tree[i];
    const bool kept = net_at(with - without, price) >= least;
    visit(i, with - without, kept);
    from_end[sibling_slot(code)] = run = pick(kept, with, without);
  }
  return run;
}

/// The totals of the best plan. keep[i] says whether node i is in it if its parent is.
template <class T>
Pair<T> mark_best(const View<T>& tree, const Pair<T>& price, Ties ties, Mask& keep) {
  std::uint8_t* const flags = keep.data();
  flags[0] = 1;
  return tree[0] + sweep(tree, 1, tree.size, price, ties,
                         [flags](Node i, const Pair<T>&, bool kept) { flags[i] = kept; });
}

/// Clears the marks below each node that has none, which leaves a plan.
inline void clear_orphans(const Node* end, Mask& keep) {
  std::uint8_t* const flags = keep.data();
  const auto size = static_cast<Node>(keep.size());
  Node cut = 0;
  for (Node i = 0; i < size; ++i) {
    cut = std::max(cut, end[i] & (flags[i] - 1));
    flags[i] = i >= cut;
  }
}

template <class T>
Choice<T> best_at(const View<T>& tree, const Pair<T>& price, Ties ties) {
  Choice<T> choice{Mask(tree.size), {}};
  choice.totals = mark_best(tree, price, ties, choice.selected);
  clear_orphans(tree.end, choice.selected);
  return choice;
}

/// A price above every ratio: the best plan there is the most profitable of the cheapest.
template <class T>
inline constexpr Pair<T> highest_price{total_limit<T>, 1};

}  // namespace prunus::detail

// The method to beat, as a good programmer would write it for a parent array: exact, with one
// accumulator for each node, one pass for each price, and the plan at the end. It has the library's
// huge pages, and checks nothing.
#pragma once

#include <numeric>

#include "core/tree/layout.hpp"

namespace prunus::bench {

using Totals = detail::Pair<std::int64_t>;
using Found = detail::Choice<std::int64_t>;

struct Nodes {
  const Node* parent;
  const std::int64_t* profit;
  const std::int64_t* cost;
  Node size;
};

/// Parents must come first. `Branching` tests each node with a branch, which is faster where the
/// outcome is predictable. The benchmark runs both forms and takes the faster.
template <bool Branching>
Found plain_newton(const Nodes tree) {
  const auto own = [&](Node i) { return Totals{tree.profit[i], tree.cost[i]}; };
  detail::Buffer<Totals> sums(tree.size, Totals{});
  detail::Mask mask(tree.size);
  Totals* const below = sums.data();
  std::uint8_t* const keep = mask.data();
  Totals price{};
  for (Node i = 0; i < tree.size; ++i) price += own(i);
  while (true) {
    for (Node i = tree.size - 1; i > 0; --i) {
      const Totals block = own(i) + std::exchange(below[i], Totals{});
      const bool kept = net_at(block, price) >= 0;
      keep[i] = kept;
      if constexpr (Branching) {
        if (kept) below[tree.parent[i]] += block;
      } else {
        below[tree.parent[i]] += detail::pick(kept, block, Totals{});
      }
    }
    const Totals best = own(0) + std::exchange(below[0], Totals{});
    if (net_at(best, price) == 0) {
      keep[0] = 1;
      for (Node i = 1; i < tree.size; ++i) keep[i] &= keep[tree.parent[i]];
      return {std::move(mask), best};
    }
    price = best;
  }
}

/// For any numbering: lists the children, and renumbers the nodes breadth first.
template <bool Branching>
Found ordering_newton(const Nodes tree) {
  using detail::Buffer;
  Buffer<Node> first(tree.size + 3, 0);  // the root is the child of -1
  for (Node i = 0; i < tree.size; ++i) ++first[tree.parent[i] + 3];
  std::partial_sum(first.begin(), first.end(), first.begin());
  Buffer<Node> children(tree.size);
  for (Node i = 0; i < tree.size; ++i) children[first[tree.parent[i] + 2]++] = i;

  Buffer<Node> order(tree.size);
  Buffer<Node> parent(tree.size);
  order[0] = children[0];
  for (Node done = 0, count = 1; done < count; ++done) {
    for (Node k = first[order[done] + 1]; k < first[order[done] + 2]; ++k) {
      order[count] = children[k];
      parent[count++] = done;
    }
  }
  Buffer<std::int64_t> profit(tree.size);
  Buffer<std::int64_t> cost(tree.size);
  for (Node i = 0; i < tree.size; ++i) profit[i] = tree.profit[order[i]];
  for (Node i = 0; i < tree.size; ++i) cost[i] = tree.cost[order[i]];

  const Found found =
      plain_newton<Branching>({parent.data(), profit.data(), cost.data(), tree.size});
  detail::Mask mask(tree.size);
  for (Node i = 0; i < tree.size; ++i) mask[order[i]] = found.selected[i];
  return {std::move(mask), found.totals};
}

}  // namespace prunus::bench

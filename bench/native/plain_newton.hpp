// The method to beat, as a good programmer would write it for a parent array: exact, with one
// accumulator for each node, one pass for each price, and the plan at the end.
#pragma once

#include "core/tree/layout.hpp"

namespace prunus::bench {

/// `Branching` tests each node with a branch, which is faster where the outcome is predictable.
/// The benchmark runs both forms and takes the faster.
template <bool Branching>
detail::Choice<std::int64_t> plain_newton(const detail::View<std::int64_t> tree) {
  using Totals = detail::Pair<std::int64_t>;
  detail::Buffer<Totals> sums(tree.size, Totals{});
  detail::Mask mask(tree.size);
  Totals* const below = sums.data();
  std::uint8_t* const keep = mask.data();
  for (Totals price = tree.total();;) {
    for (Node i = tree.size - 1; i > 0; --i) {
      const Totals block = tree[i] + std::exchange(below[i], Totals{});
      const bool kept = net_at(block, price) >= 0;
      keep[i] = kept;
      if constexpr (Branching) {
        if (kept) below[tree.parent[i]] += block;
      } else {
        below[tree.parent[i]] += detail::pick(kept, block, Totals{});
      }
    }
    const Totals best = tree[0] + std::exchange(below[0], Totals{});
    if (net_at(best, price) == 0) {
      keep[0] = 1;
      for (Node i = 1; i < tree.size; ++i) keep[i] &= keep[tree.parent[i]];
      return {std::move(mask), best};
    }
    price = best;
  }
}

}  // namespace prunus::bench

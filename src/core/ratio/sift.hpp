// One pass that settles most nodes, given two prices that are thought to enclose the optimum.
//
// With no negative cost, a node's block is worth less as the price rises. So a block that does not
// lose at the high price belongs with its parent at every price in between, and one that loses at
// the low price never does. The few others form a small tree whose largest best plans, in that
// range, are the whole tree's.
#pragma once

#include <optional>

#include "core/ratio/ranges.hpp"
#include "core/sweep.hpp"

namespace prunus::detail {

template <class T>
struct Sifted {
  Mask possible;        // the plan with every undecided node
  Layout<T> undecided;  // each with what is certain below it, under the root likewise
  Buffer<Node> origin;  // their positions in the whole tree

  /// A plan of the small tree, as one of the whole.
  Mask expand(const View<T>& tree, const Mask& small) && {
    for (std::size_t i = 1; i < small.size(); ++i) {
      if (small[i] == 0 && small[undecided.parent[i]] != 0) {
        std::fill(possible.begin() + origin[i], possible.begin() + tree.end[origin[i]], 0);
      }
    }
    return std::move(possible);
  }
};

template <class T>
struct Undecided {
  Pair<T> totals;
  Node position;
};

/// The pass of sweep.hpp at both prices at once. Fills `blocks` with the undecided nodes, last
/// first, and then the root. Returns how many, or 0 if they do not fit.
template <class T, class Range>
std::size_t mark_possible(const View<T> tree, const Range range, std::uint8_t* const possible,
                          const std::span<Undecided<T>> blocks) {
  struct Best {
    Worth<typename Range::Value> worth;
    Pair<T> certain;
  };
  std::array<Best, max_slots> from_end{};
  Best run{};
  Undecided<T>* next = blocks.data();
  for (Node i = tree.size - 1; i > 0; --i) {
    const std::uint8_t code = tree.slot[i];
    const Best& without = from_end[own_slot(code)];
    const auto worth = range(tree[i]);
    const Best with{{run.worth.low + worth.low, run.worth.high + worth.high},
                    run.certain + tree[i]};
    const bool maybe = with.worth.low >= without.worth.low;
    const bool surely = with.worth.high >= without.worth.high;
    if (maybe != surely) [[unlikely]] {
      if (next == &blocks.back()) return 0;
      *next++ = {with.certain - without.certain, i};
    }
    run = {{pick(maybe, with.worth.low, without.worth.low),
            pick(surely, with.worth.high, without.worth.high)},
           pick(surely, with.certain, without.certain)};
    from_end[sibling_slot(code)] = run;
    possible[i] = maybe;
  }
  possible[0] = 1;
  *next++ = {run.certain + tree[0], 0};
  return next - blocks.data();
}

/// Nothing if over a quarter of the nodes are undecided.
template <class T, class Range>
std::optional<Sifted<T>> sift(const View<T>& tree, const Range& range) {
  Sifted<T> result{Mask(tree.size), {}, {}};
  Buffer<Undecided<T>> blocks(tree.size / 4 + 1);
  const std::size_t count = mark_possible<T>(tree, range, result.possible.data(), blocks);
  if (count == 0) return {};
  clear_orphans(tree.end, result.possible);
  Node above = no_parent;
  for (std::size_t k = count; k-- > 0;) {
    const auto& [totals, position] = blocks[k];
    if (result.possible[position] == 0) continue;
    while (above > 0 && tree.end[result.origin[above]] <= position) {
      above = result.undecided.parent[above];
    }
    above = result.undecided.append(above, totals);
    result.origin.push_back(position);
  }
  result.undecided.finish();
  return result;
}

}  // namespace prunus::detail

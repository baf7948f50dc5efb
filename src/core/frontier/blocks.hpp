// With no negative cost the best plans are nested, and the tree falls into connected blocks that
// enter one after another as the price falls.
#pragma once

#include "core/tree/layout.hpp"
#include "core/work.hpp"

namespace prunus::detail {

template <class T>
struct Blocks {
  /// Whether a position is in its parent's block. If not, it is the head of one.
  Mask merged;
  /// By head. The root's block also has all that is free to reach and does not lose.
  Buffer<Pair<T>> totals;
  /// The other heads by falling ratio, which puts parents first. Any that cost nothing come last.
  Buffer<Node> order;
};

/// O(n log n).
template <class T>
Blocks<T> find_blocks(const View<T>& tree, Work& work);

}  // namespace prunus::detail

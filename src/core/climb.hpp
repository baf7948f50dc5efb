// The best plan at one price (the paper's Listing 1), on any numbering that has parents first.
//
// Going backwards, each node adds its block to its parent's sum if the block does not lose. That
// takes more memory than the pass of sweep.hpp, but no preorder, which costs several passes to
// make.
#pragma once

#include <algorithm>
#include <bit>

#include "core/tree/layout.hpp"
#include "prunus/plan.hpp"

namespace prunus::detail {

/// Parents come before children. There may be several roots, and every plan has them all.
template <class T>
struct Ranked {
  const Node* parent;
  const T* profit;
  const T* cost;
  Node size;
  Pair<T> roots;  // the totals of the roots, which count in place of their own entries
  Pair<T> total;

  Pair<T> operator[](Node rank) const { return {profit[rank], cost[rank]}; }
};

template <class T>
Ranked<T> ranked(const View<T>& tree) {
  return {tree.parent, tree.profit, tree.cost, tree.size, tree[0], tree.total()};
}

/// Sums on their way to the roots. Nodes past the last parent have none, and if no parent is far
/// from its children, a short ring of sums serves them all.
template <class Sum>
class Climb {
 public:
  Climb(const Node* parent, Node size) : parent_(parent), size_(size) {
    Node last = no_parent;
    std::uint32_t far = 0;
    for (Node i = 0; i < size; ++i) {
      last = std::max(last, parent[i]);
      far |= parent[i] == no_parent ? 0 : i - parent[i];
    }
    inner_ = last + 1;
    ring_ = std::bit_ceil(far + 1) - 1;
    sums_.assign(std::min<std::size_t>(ring_, inner_) + 1, Sum{});
  }

  /// visit(i, sum of i's children) gives what i adds to its parent. It is not called for a root:
  /// the result is the sum of the roots' children. keep[i] is set to `root` for those.
  template <class Visit>
  Sum run(std::uint8_t* const keep, std::uint8_t root, const Visit visit) {
    const Node* const parent = parent_;
    Sum* const sums = sums_.data();
    const std::uint32_t ring = ring_;
    Sum total{};
    const auto step = [&](Node i, const Sum below) {
      if (parent[i] == no_parent) [[unlikely]] {
        total += below;
        keep[i] = root;
      } else {
        sums[parent[i] & ring] += visit(i, below);
      }
    };
    const auto take = [=](Node i) { return std::exchange(sums[i & ring], Sum{}); };
    Node i = size_ - 1;
    if (sums_.size() > cached) {
      for (const Node inner = inner_; i >= lookahead; --i) {
        __builtin_prefetch(sums + (std::max(parent[i - lookahead], 0) & ring), 1);
        step(i, i < inner ? take(i) : Sum{});
      }
    }
    for (const Node inner = inner_; i >= inner; --i) step(i, Sum{});
    for (; i >= 0; --i) step(i, take(i));
    return total;
  }

 private:
  static constexpr std::size_t cached = 1 << 15;

  const Node* parent_;
  Node size_;
  Node inner_;
  std::uint32_t ring_;  // a mask
  Buffer<Sum> sums_;    // all 0 between runs
};

/// Each node keeps only those marks that all the nodes above it have.
inline void inherit_marks(const Node* const parent, Mask& marks) {
  std::uint8_t* const own = marks.data();
  for (std::size_t i = 0, size = marks.size(); i < size; ++i) {
    if (parent[i] != no_parent) own[i] &= own[parent[i]];
  }
}

/// The best plans of one tree, at one price after another.
template <class T>
class BestPlans {
 public:
  explicit BestPlans(const Ranked<T>& tree)
      : tree_(tree), climb_(tree.parent, tree.size), keep_(tree.size) {}

  Pair<T> totals_at(const Pair<T> price, Ties ties) {
    const Product<T> least = ties == Ties::largest ? 0 : 1;
    std::uint8_t* const keep = keep_.data();
    return tree_.roots + climb_.run(keep, 1, [=, tree = tree_](Node i, const Pair<T>& below) {
      const Pair<T> block = below + tree[i];
      const bool kept = net_at(block, price) >= least;
      keep[i] = kept;
      return pick(kept, block, Pair<T>{});
    });
  }

  /// The plan of the last call.
  Mask plan() && {
    inherit_marks(tree_.parent, keep_);
    return std::move(keep_);
  }

 private:
  Ranked<T> tree_;
  Climb<Pair<T>> climb_;
  Mask keep_;
};

template <class T>
Choice<T> best_at(const Ranked<T>& tree, const Pair<T>& price, Ties ties) {
  BestPlans<T> plans(tree);
  const Pair<T> totals = plans.totals_at(price, ties);
  return {std::move(plans).plan(), totals};
}

}  // namespace prunus::detail

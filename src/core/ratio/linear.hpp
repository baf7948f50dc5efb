// The paper's O(n) algorithm (§3.4, Listing 2), and the O(n log n) parametric search (§3.3) that it
// refines.
//
// The optimum lies strictly between `low` and `high`. A round tests the median of the node values
// in that range, which halves them, then prunes and merges nodes that are out of range. At least
// half of the nodes left are in range (Lemma 3), so Φ = nodes + nodes in range falls by a sixth a
// round, and since a round takes O(Φ), all of them take O(n) (Theorem 2).
//
// Unlike the listing, a test has three outcomes and a value equal to a bound is out of range;
// otherwise ties never leave. A node of cost 0 is high if it has a profit, and else low.
#pragma once

#include <compare>
#include <optional>

#include "core/climb.hpp"
#include "core/ratio/select.hpp"
#include "core/work.hpp"

namespace prunus::detail {

template <class T>
class ShrinkingTree {
 public:
  ShrinkingTree(const Ranked<T>& tree, Work& work)
      : parent_(tree.parent, tree.parent + tree.size), weight_(tree.size), work_(work) {
    weight_[0] = tree.roots;
    for (Node i = 1; i < tree.size; ++i) {
      // The first root stands for them all, and the others become empty leaves.
      const bool root = parent_[i] == no_parent;
      weight_[i] = root ? Pair<T>{} : tree[i];
      if (root || tree.parent[parent_[i]] == no_parent) parent_[i] = 0;
    }
  }

  Node size() const { return static_cast<Node>(parent_.size()); }
  /// The optimum, once only the root is left.
  const Pair<T>& root() const { return weight_[0]; }

  /// Step 2(a). The root is never pruned or merged upward, so its own value does not matter.
  Buffer<Node> nodes_in_range() const {
    Buffer<Node> nodes;
    nodes.reserve(size());
    for (Node i = 1; i < size(); ++i) {
      if (!is_low(i) && !is_high(i)) nodes.push_back(i);
    }
    work_.steps += size();
    return nodes;
  }

  /// Step 2(b), for a list that is not empty. Returns the median if it is the optimum itself.
  std::optional<Pair<T>> test_median(Buffer<Node> nodes) {
    const auto less = [&](Node a, Node b) { return net_at(weight_[a], weight_[b]) < 0; };
    const Pair<T> median = weight_[select(std::span(nodes), nodes.size() / 2, less, work_)];
    nodes = Buffer<Node>();
    const std::strong_ordering optimum = compare_optimum_with(median);
    if (std::is_eq(optimum)) return median;
    (std::is_gt(optimum) ? low_ : high_) = median;
    return {};
  }

  /// Step 2(c). Children come after their parents, so going backwards is a post-order.
  void prune_and_merge() {
    // No list of children is needed, only their number, and their exclusive or to name a sole one.
    struct Children {
      Node count;
      Node sole;
    };
    Buffer<Children> children(size(), Children{});
    Buffer<Fate> fate(size(), Fate::keep);
    for (Node i = size() - 1; i > 0; --i) {
      while (children[i].count == 1 && is_low(i)) {  // iii: never worth having without its child
        const Node child = children[i].sole;
        weight_[i] += weight_[child];
        children[i] = children[child];
        fate[child] = Fate::merge_up;
      }
      Children passed_up{1, i};
      if (children[i].count == 0 && is_low(i)) {  // i: never worth having
        fate[i] = Fate::drop;
        passed_up = {};
      } else if (is_high(i)) {  // ii: always worth having with its parent
        weight_[parent_[i]] += weight_[i];
        fate[i] = Fate::merge_up;
        passed_up = children[i];
      }
      children[parent_[i]].count += passed_up.count;
      children[parent_[i]].sole ^= passed_up.sole;
    }
    work_.steps += 2 * static_cast<std::size_t>(size());
    renumber(fate);
  }

 private:
  bool is_low(Node i) const {
    return weight_[i].cost == 0 ? weight_[i].profit <= 0 : net_at(weight_[i], low_) <= 0;
  }
  bool is_high(Node i) const {
    return weight_[i].cost == 0 ? weight_[i].profit > 0 : net_at(weight_[i], high_) >= 0;
  }

  /// Listing 1 on what is left, with both of §3.2's answers at once.
  std::strong_ordering compare_optimum_with(const Pair<T>& cutoff) const {
    Buffer<Pair<T>> sum = weight_;
    for (Node i = size() - 1; i > 0; --i) {
      sum[parent_[i]] += pick(net_at(sum[i], cutoff) >= 0, sum[i], Pair<T>{});
    }
    work_.steps += size();
    return sum[0].cost == 0 ? std::strong_ordering::less : net_at(sum[0], cutoff) <=> Product<T>{0};
  }

  /// Closes the gaps, so that the next round takes time only for what is left.
  void renumber(const Buffer<Fate>& fate) {
    Buffer<Node> moved_to(size());
    moved_to[0] = 0;
    Node count = 1;
    for (Node i = 1; i < size(); ++i) {
      moved_to[i] = moved_to[parent_[i]];
      if (fate[i] != Fate::keep) continue;
      parent_[count] = moved_to[i];
      weight_[count] = weight_[i];
      moved_to[i] = count++;
    }
    parent_.resize(count);
    weight_.resize(count);
  }

  Buffer<Node> parent_;
  Buffer<Pair<T>> weight_;
  Pair<T> low_{-1, 0};  // step 1: minus and plus infinity
  Pair<T> high_{1, 0};
  Work& work_;
};

template <class T>
Pair<T> linear_optimum(const Ranked<T>& ranks, Work& work) {
  ShrinkingTree<T> tree(ranks, work);
  for (tree.prune_and_merge(); tree.size() > 1; tree.prune_and_merge()) {
    Buffer<Node> nodes = tree.nodes_in_range();
    work.potential.push_back(tree.size() - 1 + nodes.size());
    if (const auto optimum = tree.test_median(std::move(nodes))) return *optimum;
  }
  return tree.root();
}

/// The parametric search of Klau and others: a whole binary search before each shrinking.
template <class T>
Pair<T> megiddo_optimum(const Ranked<T>& ranks, Work& work) {
  ShrinkingTree<T> tree(ranks, work);
  for (; tree.size() > 1; tree.prune_and_merge()) {
    for (auto nodes = tree.nodes_in_range(); !nodes.empty(); nodes = tree.nodes_in_range()) {
      if (const auto optimum = tree.test_median(std::move(nodes))) return *optimum;
    }
  }
  return tree.root();
}

}  // namespace prunus::detail

// Two passes that settle most nodes, given two prices that are thought to enclose the optimum.
//
// With no negative cost, a node's block is worth less as the price rises. So a block that does not
// lose at the high price belongs with its parent at every price in between, and one that loses at
// the low price never does. The few others, with what may hang from them, form a small tree whose
// largest best plans, in that range, are the whole tree's.
#pragma once

#include "core/climb.hpp"
#include "core/ratio/range.hpp"

namespace prunus::detail {

template <class T>
class Sieve {
 public:
  explicit Sieve(const Ranked<T>& tree)
      : tree_(tree), climb_(tree.parent, tree.size), marks_(tree.size) {}

  /// Marks each node by its block. Returns the best net value at each end, in the range's unit.
  Worth<std::int64_t> weigh(const CoarseRange<T> range) {
    std::uint8_t* const marks = marks_.data();
    const auto pass = [&](const auto worth_of) {
      return climb_.run(marks, certain, [=, tree = tree_](Node i, Worth<std::int64_t> block) {
        block += worth_of(tree[i]);
        const Worth<std::int64_t> loses{block.low >> 63, block.high >> 63};  // -1 or 0
        marks[i] = static_cast<std::uint8_t>(certain + possible * loses.low + loses.high);
        return Worth<std::int64_t>{block.low & ~loses.low, block.high & ~loses.high};
      });
    };
    const auto whole = [range](const Pair<T>& node) { return range.of_all_bits(node); };
    return (range.keeps_all_bits() ? pass(whole) : pass(range)) += range(tree_.roots);
  }

  /// The nodes that the last weighing left open, below a root that stands for all that is certain.
  Layout<T> open_tree() {
    const Ranked<T> tree = tree_;
    std::uint8_t* const marks = marks_.data();
    inherit_marks(tree.parent, marks_);
    Pair<T> unsure{};
    open_.reserve(tree.size / 8);
    open_.assign(1, no_parent);
    for (Node i = 0; i < tree.size; i += stretch) {
      const Node count = std::min(stretch, tree.size - i);
      std::uint8_t all = certain;
      std::uint8_t any = 0;
      for (Node k = 0; k < count; ++k) all &= marks[i + k], any |= marks[i + k];
      if (all == certain) continue;
      for (Node k = 0; k < count; ++k) unsure += pick(marks[i + k] != certain, tree[i + k], {});
      for (Node k = 0; any != 0 && k < count; ++k) {
        if (marks[i + k] == possible) open_.push_back(i + k);
      }
    }
    const Pair<T> sure = tree.total - unsure;

    const auto size = static_cast<Node>(open_.size());
    Layout<T> small{Buffer<Node>(size), {}, {}, Buffer<T>(size), Buffer<T>(size)};
    small.parent[0] = no_parent;
    small.profit[0] = sure.profit;
    small.cost[0] = sure.cost;
    // The first open node from each stretch of ranks, and in marks each one's place after it.
    Buffer<Node> first(tree.size / stretch + 1, 0);
    for (Node k = 1; k < size; ++k) {
      const Node i = open_[k];
      const Node above = tree.parent[i];
      if (first[i / stretch] == 0) first[i / stretch] = k;
      marks[i] = static_cast<std::uint8_t>((k - first[i / stretch]) << 2);
      small.parent[k] = marks[above] == certain ? 0 : first[above / stretch] + (marks[above] >> 2);
      small.profit[k] = tree.profit[i];
      small.cost[k] = tree.cost[i];
    }
    return small;
  }

  /// A plan of that tree, as one of the whole.
  Mask expand(const Mask& small) && {
    for (std::size_t k = 1; k < small.size(); ++k) marks_[open_[k]] = small[k];
    for (std::uint8_t& mark : marks_) mark &= 1;
    return std::move(marks_);
  }

 private:
  static constexpr std::uint8_t possible = 2;
  static constexpr std::uint8_t certain = 3;
  static constexpr Node stretch = 64;  // a place in it fits a mark's other six bits

  Ranked<T> tree_;
  Climb<Worth<std::int64_t>> climb_;
  Mask marks_;
  Buffer<Node> open_;  // the rank of each node of the open tree but its root
};

}  // namespace prunus::detail

// What the frontier says about a goal: a price, a bound and a first plan.
#pragma once

#include "core/budget/goal.hpp"
#include "core/frontier/blocks.hpp"

namespace prunus::detail {

/// Takes blocks in the frontier's order until one crosses the goal's fixed side. No plan lies above
/// the line along that critical block, whose ratio is the price.
template <class T>
struct Relaxation {
  Pair<T> corner;  // the totals before the critical block
  Pair<T> price{0, 1};
  Choice<T> greedy;  // from going on with later blocks; the best plan if no block is critical
  Mask critical;     // the critical block's nodes, or empty

  Relaxation(const View<T>& tree, const Goal<T>& goal) {
    Work work;
    const Blocks<T> blocks = find_blocks(tree, work);
    Buffer<Node> head(tree.size);
    for (Node i = 0; i < tree.size; ++i) head[i] = blocks.merged[i] != 0 ? head[tree.parent[i]] : i;

    Mask& taken = greedy.selected = Mask(tree.size, 0);
    const Node critical_head = fill(tree, goal, blocks, head);
    for (Node i = 1; i < tree.size; ++i) taken[i] = taken[head[i]];
    if (critical_head == 0) return;
    price = blocks.totals[critical_head];
    critical.resize(tree.size);
    for (Node i = 0; i < tree.size; ++i) critical[i] = head[i] == critical_head;
  }

  /// How far below the line a plan may lie and still meet the goal. Negative if none can.
  Product<T> slack(const Goal<T>& goal) const {
    return critical.empty() ? -1 : net_at(corner - goal.target, price);
  }

  /// Where the line meets the goal's fixed side, rounded to what a plan could have: a profit, or
  /// a cost negated so that more is always better.
  BigInt bound(const Goal<T>& goal) const {
    const Pair<T> room = goal.target - corner;
    if (goal.seeks_profit) {
      const BigInt gain = BigInt(room.cost) * price.profit / price.cost;
      return gain / goal.step.profit * goal.step.profit + corner.profit;
    }
    const BigInt saving = BigInt(-room.profit) * price.cost / price.profit;
    return saving / goal.step.cost * goal.step.cost - corner.cost;
  }

 private:
  /// Marks the greedy plan's heads, and returns the critical head or 0. A profit target is crossed
  /// by one last block: the cheapest of those that would have crossed it on the way.
  Node fill(const View<T>& tree, const Goal<T>& goal, const Blocks<T>& blocks,
            const Buffer<Node>& head) {
    const auto crosses = [&](const Pair<T>& totals) {
      return goal.seeks_profit ? totals.cost > goal.target.cost
                               : totals.profit >= goal.target.profit;
    };
    Mask& taken = greedy.selected;
    taken[0] = 1;
    Pair<T> filled = corner = greedy.totals = blocks.totals[0];
    if (crosses(filled)) return 0;
    Node critical_head = 0;
    std::size_t last_rank = 0;
    for (std::size_t rank = 0; rank < blocks.order.size(); ++rank) {
      const Node block = blocks.order[rank];
      if (blocks.totals[block].profit <= 0) break;
      if (critical_head != 0 && taken[head[tree.parent[block]]] == 0) continue;
      const Pair<T> with = filled + blocks.totals[block];
      if (!crosses(with)) {
        filled = with;
        taken[block] = 1;
        continue;
      }
      if (critical_head == 0 || with.cost < greedy.totals.cost) {
        greedy.totals = with;
        last_rank = rank;
      }
      if (critical_head == 0) {
        critical_head = block;
        corner = filled;
      }
    }
    if (goal.seeks_profit || critical_head == 0) {
      greedy.totals = filled;
    } else {
      for (std::size_t rank = last_rank; rank < blocks.order.size(); ++rank) {
        taken[blocks.order[rank]] = rank == last_rank;
      }
    }
    return critical_head;
  }
};

}  // namespace prunus::detail

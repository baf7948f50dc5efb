// With no negative cost, the paper's trim only ever removes breakpoints from the high end, so a
// mergeable heap can stand in for its balanced tree. A node absorbs the best block below it for as
// long as that does not lower its ratio, and then lies on top of the rest. Each block is absorbed
// at most once, in O(log n) amortised time on a pairing heap; one sort orders those that are left.
#include "core/frontier/blocks.hpp"

#include <array>

#include "core/frontier/ratio_sort.hpp"

namespace prunus::detail {
namespace {

/// Heaps of blocks, each named by its top. The root is in none, so 0 is the empty heap.
template <class T>
class PairingHeaps {
 public:
  explicit PairingHeaps(const Buffer<Pair<T>>& totals)
      : totals_(totals.data()), links_(totals.size()) {}

  /// For a block with a higher ratio than any in `heap`.
  Node put_on_top(Node block, Node heap) {
    links_[block] = {heap, 0};
    return block;
  }

  Node meld(Node a, Node b) {
    if (a == 0 || b == 0) return a | b;
    ++comparisons;
    const Node top = pick(net_at(totals_[a], totals_[b]) >= 0, a, b);
    const Node under = a ^ b ^ top;
    links_[under].sibling = std::exchange(links_[top].child, under);
    return top;
  }

  /// Melds the top's children in pairs, then the pairs from last to first.
  Node pop(Node heap) {
    Node pairs = 0;
    for (Node next = links_[heap].child; next != 0;) {
      const Node first = next;
      const Node second = links_[first].sibling;
      next = second == 0 ? 0 : links_[second].sibling;
      const Node pair = meld(first, second);
      links_[pair].sibling = std::exchange(pairs, pair);
    }
    Node rest = 0;
    while (pairs != 0)
      rest = meld(rest, std::exchange(pairs, std::exchange(links_[pairs].sibling, 0)));
    return rest;
  }

  std::size_t comparisons = 0;

 private:
  struct Links {
    Node child;
    Node sibling;
  };

  const Pair<T>* totals_;
  Buffer<Links> links_;
};

template <class T>
void absorb_blocks(const View<T> tree, Blocks<T>& blocks, Work& work) {
  struct Below {
    Node heap;
    Pair<T> free;  // what costs nothing and does not lose needs no place in the heap
  };
  const auto is_free = [](const Pair<T>& block) { return block.cost == 0 && block.profit >= 0; };
  PairingHeaps<T> heaps(blocks.totals);
  Pair<T>* const totals = blocks.totals.data();
  std::uint8_t* const merged = blocks.merged.data();
  std::array<Below, max_slots> below{};
  for (Node i = tree.size - 1; i > 0; --i) {
    const std::uint8_t code = tree.slot[i];
    auto [heap, block] = std::exchange(below[own_slot(code)], Below{});
    block += tree[i];
    for (; heap != 0 && !is_free(block) && net_at(totals[heap], block) >= 0;
         heap = heaps.pop(heap)) {
      block += totals[heap];
      merged[heap] = 1;
    }
    Below& siblings = below[sibling_slot(code) - 1];
    totals[i] = block;
    merged[i] = is_free(block);
    if (is_free(block)) {
      siblings.free += block;
    } else {
      heap = heaps.put_on_top(i, heap);
    }
    if (tree.parent[i] != 0) siblings.heap = heaps.meld(siblings.heap, heap);
  }
  totals[0] = tree[0] + below[0].free;
  merged[0] = 0;
  work.steps += tree.size + heaps.comparisons;
}

}  // namespace

template <class T>
Blocks<T> find_blocks(const View<T>& tree, Work& work) {
  Blocks<T> blocks{Mask(tree.size), Buffer<Pair<T>>(tree.size), Buffer<Node>(tree.size)};
  absorb_blocks(tree, blocks, work);
  std::size_t count = 0;
  for (Node i = 1; i < tree.size; ++i) {
    blocks.order[count] = i;
    count += blocks.merged[i] == 0;
  }
  blocks.order.resize(count);
  sort_by_falling_ratio(blocks.totals, blocks.order, work);
  return blocks;
}

template Blocks<std::int64_t> find_blocks(const View<std::int64_t>&, Work&);
template Blocks<Int128> find_blocks(const View<Int128>&, Work&);

}  // namespace prunus::detail

// Mergeable weight-balanced trees of breakpoints with subtree sums, in one pool.
//
// A breakpoint is the change in the best plan's totals as the price falls past it. Its cost is
// positive and its price is its own ratio, so it needs no key; a tree lists them by falling price.
// Only join() knows about balance. Uniting trees of sizes m ≤ n by splitting and joining takes
// O(m log(n/m + 1)) (Blelloch, Ferizovic and Sun, "Just Join for Parallel Ordered Sets"), as the
// paper's Brown–Tarjan merge does, and keeps the sums as it goes. Recursion is O(log n) deep.
#pragma once

#include <cstdint>
#include <utility>

#include "core/buffer.hpp"
#include "core/numbers/wide.hpp"

namespace prunus::detail {

template <class T>
class BreakpointTrees {
 public:
  /// A tree, by its top entry. 0 is the empty tree. An operation uses up the trees given to it.
  using Ref = std::uint32_t;

  explicit BreakpointTrees(std::size_t expected) {
    pool_.reserve(expected + 1);
    pool_.push_back({});
  }

  const Pair<T>& sum(Ref tree) const { return pool_[tree].sum; }
  /// A link that the caller may use to keep whole trees in a list.
  Ref& next(Ref tree) { return pool_[tree].next; }
  std::size_t steps() const { return steps_; }

  /// For a breakpoint that belongs between all of `left` and all of `right`.
  Ref insert_between(Ref left, const Pair<T>& change, Ref right) {
    Ref entry = free_;
    if (entry == 0) {
      entry = static_cast<Ref>(pool_.size());
      pool_.emplace_back();
    } else {
      free_ = pool_[entry].next;
    }
    pool_[entry].change = change;
    return join(left, entry, right);
  }

  Ref unite(Ref a, Ref b) {
    if (a == 0 || b == 0) return a | b;
    if (weight(a) < weight(b)) std::swap(a, b);
    const Entry top = pool_[a];
    const auto [higher, lower] = split(b, {}, [&](const Pair<T>&, const Pair<T>& change) {
      return net_at(change, top.change) > 0;
    });
    const Ref left = unite(top.left, higher);
    return join(left, a, unite(top.right, lower));
  }

  /// The entries for which in_front(corner, change) holds, which must come first, and the rest.
  /// An entry's corner is `start` plus the changes before it. O(log n).
  template <class InFront>
  std::pair<Ref, Ref> split(Ref tree, const Pair<T>& start, const InFront& in_front) {
    if (tree == 0) return {0, 0};
    const Entry& top = pool_[tree];
    const Pair<T> corner = start + sum(top.left);
    if (in_front(corner, top.change)) {
      const auto [front, back] = split(top.right, corner + top.change, in_front);
      return {join(top.left, tree, front), back};
    }
    const auto [front, back] = split(top.left, start, in_front);
    return {front, join(back, tree, top.right)};
  }

  /// Where split() would cut: the corner there, and the change after it or (0, 0). O(log n).
  template <class InFront>
  std::pair<Pair<T>, Pair<T>> find(Ref tree, Pair<T> start, const InFront& in_front) {
    Pair<T> after{};
    for (; tree != 0; ++steps_) {
      const Entry& top = pool_[tree];
      const Pair<T> corner = start + sum(top.left);
      if (in_front(corner, top.change)) {
        start = corner + top.change;
        tree = top.right;
      } else {
        after = top.change;
        tree = top.left;
      }
    }
    return {start, after};
  }

  void release(Ref tree) {
    for (; tree != 0; tree = pool_[tree].right) {
      release(pool_[tree].left);
      pool_[tree].size = 0;
      pool_[tree].next = std::exchange(free_, tree);
    }
  }

  /// The breakpoints of all trees, in no order.
  Buffer<Pair<T>> all() const {
    Buffer<Pair<T>> changes;
    changes.reserve(pool_.size());
    for (const Entry& entry : pool_) {
      if (entry.size != 0) changes.push_back(entry.change);
    }
    return changes;
  }

 private:
  struct Entry {
    Pair<T> change;
    Pair<T> sum;
    Ref left;
    Ref right;
    Ref next;
    std::uint32_t size;  // 0 if it is in no tree
  };

  std::size_t weight(Ref tree) const { return std::size_t{pool_[tree].size} + 1; }
  /// Each side of an entry must have at least two sevenths of its weight.
  static bool outweighs(std::size_t a, std::size_t b) { return 2 * a > 5 * b; }
  static bool alike(std::size_t a, std::size_t b) { return !outweighs(a, b) && !outweighs(b, a); }
  /// Whether moving `inner` from a heavy side over to the `light` one restores the balance.
  bool one_rotation_mends(Ref outer, Ref inner, Ref light) const {
    return alike(weight(inner), weight(light)) &&
           alike(weight(outer), weight(inner) + weight(light));
  }

  Ref attach(Ref left, Ref top, Ref right) {
    ++steps_;
    Entry& entry = pool_[top];
    entry.left = left;
    entry.right = right;
    entry.size = pool_[left].size + 1 + pool_[right].size;
    entry.sum = sum(left) + entry.change + sum(right);
    return top;
  }

  /// For sides that were alike until one had a lighter tree joined to it.
  Ref balance(Ref left, Ref top, Ref right) {
    if (outweighs(weight(left), weight(right))) {
      const Ref outer = pool_[left].left;
      const Ref inner = pool_[left].right;
      if (one_rotation_mends(outer, inner, right))
        return attach(outer, left, attach(inner, top, right));
      const Ref lower = attach(pool_[inner].right, top, right);
      return attach(attach(outer, left, pool_[inner].left), inner, lower);
    }
    if (outweighs(weight(right), weight(left))) {
      const Ref outer = pool_[right].right;
      const Ref inner = pool_[right].left;
      if (one_rotation_mends(outer, inner, left))
        return attach(attach(left, top, inner), right, outer);
      const Ref lower = attach(pool_[inner].right, right, outer);
      return attach(attach(left, top, pool_[inner].left), inner, lower);
    }
    return attach(left, top, right);
  }

  /// O(the logarithm of the ratio of the weights).
  Ref join(Ref left, Ref middle, Ref right) {
    if (outweighs(weight(left), weight(right))) {
      return balance(pool_[left].left, left, join(pool_[left].right, middle, right));
    }
    if (outweighs(weight(right), weight(left))) {
      return balance(join(left, middle, pool_[right].left), right, pool_[right].right);
    }
    return attach(left, middle, right);
  }

  Buffer<Entry> pool_;
  Ref free_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace prunus::detail

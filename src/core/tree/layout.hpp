// The tree as the solvers see it: flat arrays in preorder, with one root at position 0.
//
// A subtree is the range [i, end[i]). A child that holds most of its parent's subtree comes last,
// so a path from the root leaves a last child at most log2(n) times. That count is a node's slot:
// it lets a pass keep all that it needs in a few dozen entries, however deep the tree is. Merging
// or dropping nodes never raises a slot.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/buffer.hpp"
#include "core/numbers/wide.hpp"
#include "prunus/tree.hpp"

namespace prunus::detail {

inline constexpr std::size_t max_slots = 34;

/// A node's slot is that of the node where its subtree's range ends...
constexpr std::size_t own_slot(std::uint8_t code) { return code >> 1; }
/// ...and this is the slot of the sibling before it, whose range ends at this node.
constexpr std::size_t sibling_slot(std::uint8_t code) { return (code + 1U) >> 1; }

template <class T>
struct View {
  const Node* parent;
  const Node* end;
  const std::uint8_t* slot;  // twice the slot, plus 1 for a last child
  const T* profit;
  const T* cost;
  Node size;

  Pair<T> operator[](Node position) const { return {profit[position], cost[position]}; }
  Pair<T> total() const {
    Pair<T> sum{};
    for (Node i = 0; i < size; ++i) sum += (*this)[i];
    return sum;
  }
};

/// Derives `end` and `slot` from parents in preorder.
void index_shape(const Buffer<Node>& parent, Buffer<Node>& end, Buffer<std::uint8_t>& slot);

template <class T>
struct Layout {
  Buffer<Node> parent;
  Buffer<Node> end;
  Buffer<std::uint8_t> slot;
  Buffer<T> profit;
  Buffer<T> cost;

  /// Adds the next node in preorder, and returns its position. Call finish() after the last.
  Node append(Node above, const Pair<T>& weight) {
    parent.push_back(above);
    profit.push_back(weight.profit);
    cost.push_back(weight.cost);
    return static_cast<Node>(parent.size()) - 1;
  }
  void add(Node position, const Pair<T>& weight) {
    profit[position] += weight.profit;
    cost[position] += weight.cost;
  }
  void finish() { index_shape(parent, end, slot); }

  View<T> view() const {
    return {parent.data(), end.data(),  slot.data(),
            profit.data(), cost.data(), static_cast<Node>(parent.size())};
  }
};

/// One byte for each position: 1 if it is in the plan.
using Mask = Buffer<std::uint8_t>;

template <class T>
struct Choice {
  Mask selected;
  Pair<T> totals;
};

enum class Fate : std::uint8_t { keep, merge_up, drop };

template <class T>
struct Contraction {
  Layout<T> layout;
  Buffer<Node> position;  // where each old position went, or -1

  /// A plan of the contracted tree, as one of the tree that it came from.
  Mask expand(const Mask& small) const {
    Mask selected(position.size());
    for (std::size_t i = 0; i < position.size(); ++i) {
      selected[i] = position[i] >= 0 ? small[position[i]] : 0;
    }
    return selected;
  }
};

/// A smaller tree, in which a dropped node takes its subtree with it. fate_of(i) is called in
/// order, for each node but the root whose parent is left.
template <class T, class FateOf>
Contraction<T> contract(const View<T>& tree, FateOf fate_of) {
  Contraction<T> result{{}, Buffer<Node>(tree.size, -1)};
  result.position[0] = result.layout.append(no_parent, tree[0]);
  for (Node i = 1; i < tree.size;) {
    const Fate fate = fate_of(i);
    const Node above = result.position[tree.parent[i]];
    if (fate == Fate::keep) {
      result.position[i] = result.layout.append(above, tree[i]);
    } else if (fate == Fate::merge_up) {
      result.position[i] = above;
      result.layout.add(above, tree[i]);
    }
    i = fate == Fate::drop ? tree.end[i] : i + 1;
  }
  result.layout.finish();
  return result;
}

}  // namespace prunus::detail

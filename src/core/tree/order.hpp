// Validates a parent array, and numbers its nodes so that parents come before children.
#pragma once

#include <cstddef>

#include "core/buffer.hpp"
#include "core/workers.hpp"
#include "prunus/tree.hpp"

namespace prunus::detail {

/// A node's place in the order is its rank.
struct Order {
  Buffer<Node> parent;  // the parent's rank, by rank
  Buffer<Node> node;    // by rank; empty if the caller's numbering will do
  std::size_t roots = 0;

  /// Values by rank, as values by node.
  template <class T>
  Buffer<T> by_node(Buffer<T> values) const {
    if (node.empty()) return values;
    Buffer<T> result(node.size());
    T* const to = result.data();
    const T* from = values.data();
    for (const Node each : node) to[each] = *from++;
    return result;
  }
};

/// Throws InvalidInput for a parent out of range, or a cycle.
Order order_of(Buffer<Node> parents, Workers workers = {});

}  // namespace prunus::detail

// Turns edges with no direction into a parent for each node.
#pragma once

#include <span>

#include "core/buffer.hpp"
#include "prunus/tree.hpp"

namespace prunus::detail {

struct Orientation {
  Buffer<Node> parent;  // no_parent for a root
  Buffer<Node> edge;    // the index of the edge to the parent, or -1
};

/// O(n), with no adjacency lists. Throws InvalidInput unless each node has one path to one root.
Orientation orient(std::size_t nodes, std::span<const Edge> edges, std::span<const Node> roots);

}  // namespace prunus::detail

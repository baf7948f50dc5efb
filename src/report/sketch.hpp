// The nodes that the page draws: all of them, or an even sample that keeps the tree's shape.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "prunus/tree.hpp"

namespace prunus::report {

/// An index into Sketch::nodes, or -1 for none.
using Place = std::int32_t;

struct Sketch {
  /// In preorder, so that the script needs only loops.
  std::vector<Node> nodes;
  /// For each place, that of its nearest drawn ancestor.
  std::vector<Place> parents;
  /// For each node of the tree, the place whose line to its parent stands for the node's own.
  std::vector<Place> line_of;
  bool sample = false;
};

/// The parent of a node that is in no tree.
inline constexpr Node unreached = -2;

/// At most `limit` nodes, which must be 2 or more. O(n).
Sketch sketch_of(const std::vector<Node>& parents, std::size_t limit);

/// At most `limit` of the numbers below `count`, evenly spread and with both ends.
std::vector<std::size_t> spread(std::size_t count, std::size_t limit);

}  // namespace prunus::report

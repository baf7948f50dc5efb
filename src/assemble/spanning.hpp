// Trees over a network that has loops.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "assemble/area.hpp"

namespace prunus::assemble {

enum class Spanning : std::uint8_t { shortest_path, min_spanning };

/// A plan that a tree should follow. Both lists have an entry for each id.
struct Route {
  std::span<const std::uint8_t> selected;
  /// Negative where the plan does not say.
  std::span<const Node> parents;
};

/// Grows a tree from the roots over area.usable_edges, in O(m log m). It keeps to existing and
/// required edges, and passes a forbidden node or edge only where there is no other way. Given a
/// route, it takes the route's parents wherever they are neighbours, and its nodes before others.
Orientation spanning_tree(const Area& area, Spanning kind, const Route& route = {});

/// A usable edge that `layout` leaves out, so one that closes a loop.
Node edge_closing_loop(const Area& area, const Orientation& layout);

std::vector<bool> reached_nodes(std::size_t nodes, std::span<const Edge> edges,
                                std::span<const Node> roots);

}  // namespace prunus::assemble

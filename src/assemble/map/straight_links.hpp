// The straight links among which a plan of bare points may choose.
#pragma once

#include <span>
#include <vector>

#include "assemble/cell.hpp"
#include "assemble/map/metric.hpp"
#include "prunus/tree.hpp"

namespace prunus::assemble {

inline constexpr std::size_t near_neighbours = 5;

struct StraightLinks {
  /// For each point, the first that is in the same place, to a billionth of the map's width.
  std::vector<Node> first_there;
  /// Between such first points, the lower first, in order: those of the Delaunay triangulation, and
  /// from each to its near_neighbours nearest.
  std::vector<Edge> links;
};

/// O(n log n).
StraightLinks straight_links(std::span<const Point> points, const Metric& metric, Workers workers);

}  // namespace prunus::assemble

// The Delaunay triangulation, whose edges include every minimum spanning tree of its points.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "prunus/tree.hpp"

namespace prunus::assemble {

/// From 0 to grid_size, so that every test is exact in 128 bits.
struct GridPoint {
  std::int32_t x;
  std::int32_t y;

  friend auto operator<=>(const GridPoint&, const GridPoint&) = default;
};

inline constexpr std::int32_t grid_size = 1 << 30;

/// The points must be sorted, and differ. Any number may be on one line or circle. O(n log n).
std::vector<Edge> delaunay_edges(std::span<const GridPoint> points);

}  // namespace prunus::assemble

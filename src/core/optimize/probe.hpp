// Looks for proof that a function is not quasiconvex on a convex polygon.
#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace prunus::detail {

struct Point {
  double x;
  double y;
};

/// A point at which `f` is not a number, or is higher than at both ends of a segment through it.
/// Tries the sides, most closely around corner `best`, then chords, then the inside: a few thousand
/// calls, the same on every run. Finding nothing proves nothing.
std::optional<Point> find_bulge(const std::vector<Point>& corners, std::size_t best,
                                const std::function<double(Point)>& f);

}  // namespace prunus::detail

// Places, and distances between them on the plane or on the Earth.
#pragma once

#include <cmath>
#include <limits>
#include <span>

namespace prunus::io {

struct Point {
  double x = std::numeric_limits<double>::quiet_NaN();
  double y = std::numeric_limits<double>::quiet_NaN();

  bool known() const { return !std::isnan(x); }
};

inline Point between(Point a, Point b, double fraction) {
  if (fraction >= 1) return b;
  return {a.x + (b.x - a.x) * fraction, a.y + (b.y - a.y) * fraction};
}

struct Metric {
  /// Whether x and y are longitude and latitude, and distances geodesic metres on WGS 84.
  bool degrees = false;

  double distance(Point a, Point b) const;
  double length(std::span<const Point> line) const;
  /// The distance that one unit of x, and one of y, covers near a place.
  Point scale(Point near) const;
};

}  // namespace prunus::io

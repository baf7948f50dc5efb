// Places, and the way to measure between them, which the caller hands in.
#pragma once

#include <cmath>
#include <limits>
#include <span>

namespace prunus::assemble {

struct Point {
  double x = std::numeric_limits<double>::quiet_NaN();
  double y = std::numeric_limits<double>::quiet_NaN();

  bool known() const { return !std::isnan(x); }
  friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend bool operator==(const Point&, const Point&) = default;
};

inline Point between(Point a, Point b, double fraction) {
  if (fraction >= 1) return b;
  return {a.x + (b.x - a.x) * fraction, a.y + (b.y - a.y) * fraction};
}

/// The plane, in the coordinates' own unit. Override it for the Earth. Called on several threads.
class Metric {
 public:
  virtual ~Metric() = default;

  virtual double distance(Point a, Point b) const { return std::hypot(a.x - b.x, a.y - b.y); }
  /// The distance that one unit of x, and one of y, covers near a place. Both are positive.
  virtual Point scale(Point /*near*/) const { return {1, 1}; }
  /// Whether x and y are longitude and latitude.
  virtual bool degrees() const { return false; }
  /// Whether distances are known to be metres.
  virtual bool in_metres() const { return degrees(); }

  double length(std::span<const Point> line) const {
    double sum = 0;
    for (std::size_t i = 1; i < line.size(); ++i) sum += distance(line[i - 1], line[i]);
    return sum;
  }
};

}  // namespace prunus::assemble

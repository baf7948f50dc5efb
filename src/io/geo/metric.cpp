#include "io/geo/metric.hpp"

#include <GeographicLib/Geodesic.hpp>
#include <algorithm>
#include <numbers>

namespace prunus::io {

double Metric::distance(Point a, Point b) const {
  if (!degrees) return std::hypot(a.x - b.x, a.y - b.y);
  double metres = 0;
  GeographicLib::Geodesic::WGS84().Inverse(a.y, a.x, b.y, b.x, metres);
  return metres;
}

double Metric::length(std::span<const Point> line) const {
  double sum = 0;
  for (std::size_t i = 1; i < line.size(); ++i) sum += distance(line[i - 1], line[i]);
  return sum;
}

Point Metric::scale(Point near) const {
  if (!degrees) return {1, 1};
  const GeographicLib::Geodesic& earth = GeographicLib::Geodesic::WGS84();
  constexpr double radian = std::numbers::pi / 180;
  const double eccentricity_squared = earth.Flattening() * (2 - earth.Flattening());
  const double sine = std::sin(near.y * radian);
  const double w = 1 - eccentricity_squared * sine * sine;
  const double normal = earth.EquatorialRadius() / std::sqrt(w) * radian;
  // Kept above 0 at the poles, since callers divide by it.
  return {normal * std::max(std::cos(near.y * radian), 1e-9),
          normal * (1 - eccentricity_squared) / w};
}

}  // namespace prunus::io

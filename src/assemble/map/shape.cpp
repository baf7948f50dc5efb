#include "assemble/map/shape.hpp"

namespace prunus::assemble {

Point Shape::position() const {
  std::span<const Point> corners = points;
  if (corners.empty()) return {};
  if (kind == Kind::line) return corners.back();
  corners = part(0);  // of a polygon, the outer ring
  const bool closed =
      corners.front().x == corners.back().x && corners.front().y == corners.back().y;
  if (closed && corners.size() > 1) corners = corners.subspan(1);
  Point sum{0, 0};
  for (const Point corner : corners) sum = {sum.x + corner.x, sum.y + corner.y};
  return {sum.x / corners.size(), sum.y / corners.size()};
}

double Shape::length(const Metric& metric) const {
  double sum = 0;
  for (std::size_t i = 0; i < parts(); ++i) sum += metric.length(part(i));
  return sum;
}

}  // namespace prunus::assemble

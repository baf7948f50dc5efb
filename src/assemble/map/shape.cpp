#include "assemble/map/shape.hpp"

namespace prunus::assemble {
namespace {

double area_of(std::span<const Point> ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    const Point a = ring[i - 1] - ring[0];
    const Point b = ring[i] - ring[0];
    twice += a.x * b.y - a.y * b.x;
  }
  return std::abs(twice) / 2;
}

}  // namespace

Point Shape::position() const {
  if (points.empty()) return {};
  if (kind == Kind::line) return points.back();
  std::span<const Point> corners = points;
  if (kind == Kind::polygon) {
    double largest = -1;
    for (std::size_t i = 0; i < parts(); ++i) {
      if (const double area = area_of(part(i)); area > largest) largest = area, corners = part(i);
    }
    if (corners.size() > 1 && corners.front() == corners.back()) corners = corners.subspan(1);
  }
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

#include "core/optimize/probe.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace prunus::detail {
namespace {

Point between(Point a, Point b, double share) {
  return {std::lerp(a.x, b.x, share), std::lerp(a.y, b.y, share)};
}

/// Whether f rises above `ends` at `at` by more than rounding can explain: in f's own value, or in
/// the point, whose effect a slightly larger nudge shows.
bool bulges(const std::function<double(Point)>& f, Point at, double ends) {
  const double value = f(at);
  if (value <= ends) return false;
  constexpr double nudge = 1e-12;
  const double noise = std::abs(value) * nudge + std::abs(f({at.x * (1 + nudge), at.y}) - value) +
                       std::abs(f({at.x, at.y * (1 + nudge)}) - value);
  return !std::isfinite(value) || value - ends > noise;
}

}  // namespace

std::optional<Point> find_bulge(const std::vector<Point>& corners, std::size_t best,
                                const std::function<double(Point)>& f) {
  const std::size_t size = corners.size();
  std::optional<Point> found;
  const auto probe = [&](Point a, Point b) {
    if (found) return;
    const double ends = std::max(f(a), f(b));
    for (const double share : {0.5, 0.25, 0.75, 0.02, 0.98}) {
      if (!found && bulges(f, between(a, b, share), ends)) found = between(a, b, share);
    }
  };
  for (std::size_t reach = 1; reach < size; reach *= 2) {
    probe(corners[best], corners[(best + reach) % size]);
    probe(corners[best], corners[(best + size - reach) % size]);
  }
  for (std::size_t i = 0; i < size; i += size / 256 + 1) probe(corners[i], corners[(i + 1) % size]);
  const std::size_t stride = size / 24 + 1;
  for (std::size_t i = 0; i < size; i += stride) {
    for (std::size_t j = i + stride; j < size; j += stride) probe(corners[i], corners[j]);
  }
  std::minstd_rand random(1);
  const auto inside = [&] {
    Point point = corners[random() % size];
    for (int step = 0; step < 2; ++step) {
      const Point towards = corners[random() % size];
      point = between(point, towards, static_cast<double>(random() % 1024) / 1024);
    }
    return point;
  };
  for (int segment = 0; segment < 256 && size > 1; ++segment) {
    const Point start = inside();
    probe(start, inside());
  }
  return found;
}

}  // namespace prunus::detail

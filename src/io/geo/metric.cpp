#include "io/geo/metric.hpp"

#include <GeographicLib/Geodesic.hpp>
#include <algorithm>
#include <numbers>

namespace prunus::io {
namespace {

class Earth : public Metric {
 public:
  bool degrees() const override { return true; }

  double distance(Point a, Point b) const override {
    double metres = 0;
    GeographicLib::Geodesic::WGS84().Inverse(a.y, a.x, b.y, b.x, metres);
    return metres;
  }

  Point scale(Point near) const override {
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
};

}  // namespace

std::shared_ptr<const Metric> metric_for(bool degrees) {
  return degrees ? std::make_shared<Earth>() : std::make_shared<Metric>();
}

}  // namespace prunus::io

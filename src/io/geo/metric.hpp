// The way to measure in each kind of coordinate system.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "assemble/map/metric.hpp"
#include "io/gis/systems.hpp"

namespace prunus::io {

struct Measure {
  std::shared_ptr<const Metric> metric;
  /// "lengths are in metres", say. Empty for longitude and latitude, and for a bare plane.
  std::string remark{};
};

/// Geodesic metres for a geographic system, and for a projection that stretches lengths around
/// `points` as Web Mercator does. Otherwise the plane, in the system's own unit.
Measure measure_in(const System& system, std::span<const Point> points);

}  // namespace prunus::io

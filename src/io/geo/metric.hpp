// The ways to measure that files call for.
#pragma once

#include <memory>

#include "assemble/map/metric.hpp"
#include "io/vocabulary.hpp"

namespace prunus::io {

/// For degrees, geodesic metres on WGS 84; otherwise the plane.
std::shared_ptr<const Metric> metric_for(bool degrees);

}  // namespace prunus::io

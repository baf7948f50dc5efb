// The one place that uses simdjson, whose header is slow to compile.
#pragma once

#include <string>

#include "io/geo/features.hpp"

namespace prunus::io {

/// Fills `features` from features.source, all but the metric. Returns the name in "crs", if any.
std::string parse_geojson(Features& features);

}  // namespace prunus::io

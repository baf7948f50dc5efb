// The one place that uses simdjson, whose header is slow to compile.
#pragma once

#include <string>

#include "io/geo/features.hpp"

namespace prunus::io {

/// Fills `features` from features.source.
void parse_geojson(Features& features);

}  // namespace prunus::io

// The one place that uses simdjson, whose header is slow to compile.
#pragma once

#include <string>

#include "io/geo/features.hpp"

namespace prunus::io {

/// Fills `features` from features.source.
void parse_geojson(Features& features);

/// Makes a property of a name such as "start.id", if none has it and objects in another hold it.
void add_nested_property(Features& features, const std::string& name);

}  // namespace prunus::io

// The many ways in which files and people name a coordinate system.
#pragma once

#include <optional>
#include <string_view>

#include "io/gis/systems.hpp"

namespace prunus::io {

/// "planar", "EPSG:25832", a URN or a URL that ends in a code, WKT, or a PROJ string.
/// No value if it is not known. WGS 84 and the plane do not load PROJ.
std::optional<System> system_named(std::string_view name);

}  // namespace prunus::io

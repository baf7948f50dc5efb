// Geometry as well-known text (ISO 19125 and 13249), which a table may have in a column.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace prunus::io {

struct WktError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct WktGeometry {
  /// GeoJSON, with heights but without measures.
  std::string json;
  /// "EPSG:25832" if it began with "SRID=25832;", as PostGIS writes it. Otherwise empty.
  std::string system;
};

/// Whether it begins as a geometry does.
bool looks_like_wkt(std::string_view text);
WktGeometry parse_wkt(std::string_view text);

}  // namespace prunus::io

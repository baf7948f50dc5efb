// The kind of file that a name asks for.
#pragma once

#include <string>

#include "io/messages.hpp"

namespace prunus::io {

enum class OutputFormat { csv, geojson, geopackage, xlsx };

inline bool is_map(OutputFormat format) {
  return format == OutputFormat::geojson || format == OutputFormat::geopackage;
}

/// CSV, unless the name says otherwise. Throws for a format that prunus does not write.
inline OutputFormat output_format(const std::string& path) {
  const std::string name = folded(path);
  if (name.ends_with(".geojson") || name.ends_with(".json")) return OutputFormat::geojson;
  if (name.ends_with(".gpkg")) return OutputFormat::geopackage;
  if (name.ends_with(".xlsx")) return OutputFormat::xlsx;
  for (const char* other : {".xls", ".xlsm", ".ods", ".shp", ".fgb", ".kml", ".kmz", ".parquet",
                            ".html", ".gz", ".zip", ".tsv", ".pdf"}) {
    if (name.ends_with(other))
      fail("{}: prunus writes .csv, .xlsx, .geojson or .gpkg, not {}", printable(path), other);
  }
  return OutputFormat::csv;
}

}  // namespace prunus::io

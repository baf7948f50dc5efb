// The features of a plan in GeoJSON, handed to GDAL.
#include "io/gis/gis_files.hpp"
#include "io/output/plan_writer.hpp"

namespace prunus::io {

void write_plan_geopackage(Output& output, std::span<const PlanPart> parts) {
  Output map;
  const NamedTypes types = write_plan_geojson(map, parts);
  const Features features =
      read_features(std::make_shared<const Source>(output.name(), std::move(map.text())));
  const FileLayer* const placed = placed_layer(parts.front().area());
  output.text() = make_geopackage(features, placed != nullptr ? placed->system().definition : "",
                                  types, output.name());
}

}  // namespace prunus::io

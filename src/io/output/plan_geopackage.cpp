// The features of a plan in GeoJSON, handed to GDAL.
#include <algorithm>

#include "io/gis/gis_files.hpp"
#include "io/output/plan_writer.hpp"

namespace prunus::io {
namespace {

/// A GeoPackage numbers its features itself, so their own ids need a column.
void make_ids_properties(Features& features) {
  std::string name(feature_id_column);
  while (std::count(features.keys.begin(), features.keys.end(), name) > 0) name += '_';
  features.keys.push_back(name);
  std::vector<Property> all;
  for (Feature& feature : features.list) {
    const std::span<const Property> own = features.properties(feature);
    feature.first_property = all.size();
    if (!feature.id.empty()) all.push_back({features.keys.size() - 1, feature.id, feature.id_text});
    all.insert(all.end(), own.begin(), own.end());
    feature.property_count = all.size() - feature.first_property;
  }
  features.all_properties = std::move(all);
}

/// An amount is real even in a layer where it is always whole.
void declare_amounts(const PlanPart& part, NamedTypes& types) {
  Values values;
  for (Node row = 0; row < static_cast<Node>(part.size()); ++row) {
    part.values(row, values);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::holds_alternative<Number>(values[i])) types[part.columns.names[i]] = ValueType::real;
    }
  }
}

}  // namespace

void write_plan_geopackage(Output& output, std::span<const PlanPart> parts) {
  Output map;
  NamedTypes types = write_plan_geojson(map, parts);
  declare_amounts(parts.front(), types);
  Features features =
      read_features(std::make_shared<const Source>(output.name(), std::move(map.text())));
  make_ids_properties(features);
  const FileLayer* const placed = placed_layer(parts.front().area());
  output.text() = make_geopackage(features, placed != nullptr ? placed->system().definition : "",
                                  types, output.name());
}

}  // namespace prunus::io

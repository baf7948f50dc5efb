#include "io/geo/features.hpp"

#include <algorithm>
#include <charconv>

#include "io/geo/geojson_parser.hpp"
#include "io/limits.hpp"
#include "io/output/csv.hpp"

namespace prunus::io {
namespace {

/// The number that ends "urn:ogc:def:crs:EPSG::3547", or 0.
int crs_code(std::string_view name) {
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  int code = 0;
  std::from_chars(name.data() + digits, name.data() + name.size(), code);
  return code;
}

/// EPSG gives most geographic systems a code from 4000 to 4999; the rest are the usual later ones.
/// 84 and 83 end the names CRS84 and CRS83.
bool is_geographic(int code) {
  constexpr int others[] = {83, 84, 3824, 3906, 6318, 6365, 6668, 6706, 7843, 7844, 8252, 9057};
  return code / 1000 == 4 || std::count(std::begin(others), std::end(others), code) > 0;
}

bool in_degrees(const Features& features, std::string_view crs_name, Notes& notes) {
  const bool in_range = std::all_of(features.points.begin(), features.points.end(), [](Point p) {
    return std::abs(p.x) <= 360 && std::abs(p.y) <= 90;
  });
  const std::string& name = features.source->name();
  const int code = crs_code(crs_name);
  if (code == 3857 || code == 900913) {
    notes.warn(
        "{}: Web Mercator stretches lengths away from the equator; for true ones, convert it "
        "with: ogr2ogr -t_srs EPSG:4326",
        name);
  }
  if (!crs_name.empty() && !is_geographic(code)) return false;
  if (!in_range && (crs_name.empty() || code == 84 || code == 4326)) {
    notes.note("{}: the coordinates are not longitude and latitude, so they are taken as planar",
               name);
  }
  return in_range;
}

}  // namespace

bool looks_like_json(std::string_view text) {
  while (text.starts_with("//"))
    text.remove_prefix(next_line(text.data(), text.data() + text.size()) - text.data());
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos || (text[first] != '{' && text[first] != '[')) return false;
  const std::size_t second = text.find_first_not_of(" \t\r\n", first + 1);
  // A table's title may be in brackets too.
  return text[first] == '{' || second == std::string_view::npos ||
         std::string_view("{[]").find(text[second]) != std::string_view::npos;
}

Features read_features(std::shared_ptr<const Source> source, Notes& notes) {
  Features features;
  features.source = std::move(source);
  const std::string crs_name = parse_geojson(features);
  if (features.list.empty()) fail("{}: there are no features", features.source->name());
  features.metric = metric_for(in_degrees(features, crs_name, notes));
  features.system = features.metric->degrees() ? 4326 : crs_code(crs_name);
  return features;
}

Table property_table(const Features& features, std::span<const std::size_t> chosen) {
  // The first column, with no name, keeps a feature with no properties from being an empty row.
  Header header{',', {""}};
  std::vector<std::size_t> column_of(features.keys.size(), 0);
  // Where lines and points share a file, each has null for the properties of the other.
  const bool shared = chosen.size() < features.list.size();
  bool has_ids = false;
  for (const std::size_t index : chosen) {
    has_ids |= !features.list[index].id.empty();
    for (const Property& property : features.properties(features.list[index])) {
      if (column_of[property.key] != 0 || (shared && property.text.empty())) continue;
      column_of[property.key] = header.names.size();
      header.names.emplace_back(trimmed(features.keys[property.key]));
    }
  }
  if (has_ids) header.names.emplace_back(feature_id_column);
  const Source& source = *features.source;
  if (header.names.size() * chosen.size() > 16 * source.text().size() + limits::row_bytes) {
    fail("{}: the features have {} among them, and few in common", source.name(),
         counted(header.names.size() - 1, "property name"));
  }
  std::string text;
  std::vector<std::string_view> cells;
  for (const std::size_t index : chosen) {
    const Feature& feature = features.list[index];
    cells.assign(header.names.size(), {});
    for (const Property& property : features.properties(feature)) {
      cells[column_of[property.key]] = property.text;
    }
    if (has_ids) {
      cells.back() =
          feature.id.starts_with('"') ? feature.id.substr(1, feature.id.size() - 2) : feature.id;
    }
    text += '0';
    for (const std::string_view cell : std::span(cells).subspan(1)) append_csv(text += ',', cell);
    text += '\n';
  }
  auto rows = std::make_shared<const Source>(source.name() + " (properties)", std::move(text));
  header.start = header.body = rows->text().data();
  return {std::move(rows), std::move(header)};
}

}  // namespace prunus::io

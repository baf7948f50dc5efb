// This runs in a process that ends with it, so only what is made for each feature is freed.
#include <algorithm>
#include <charconv>
#include <set>

#include "io/bytes/encoding.hpp"
#include "io/geo/features.hpp"
#include "io/gis/confined.hpp"
#include "io/gis/gdal.hpp"
#include "io/gis/gis_files.hpp"
#include "io/table/column_types.hpp"
#include "io/table/decimal.hpp"

namespace prunus::io {
namespace {

constexpr const char* geopackage_path = "/vsimem/plan.gpkg";

ValueType type_of_property(const Property& property, ValueType declared) {
  if (property.json == "null") return ValueType::empty;
  if (property.json == "true" || property.json == "false") return ValueType::boolean;
  if (!is_json_number(property.json)) {
    const bool is_date = (declared == ValueType::date || declared == ValueType::date_time) &&
                         property.text.size() >= 10 && property.text[4] == '-';
    return is_date ? declared : ValueType::text;
  }
  std::int64_t whole = 0;
  const char* const begin = property.json.data();
  const char* const end = begin + property.json.size();
  const auto read = std::from_chars(begin, end, whole);
  if (read.ptr == end && read.ec != std::errc()) return ValueType::text;  // too long an id
  return read.ptr == end && declared != ValueType::real ? ValueType::integer : ValueType::real;
}

/// The one type that a layer's geometries have, once the single ones are made multiple if need be.
OGRwkbGeometryType common_geometry(const std::vector<OGRGeometryH>& geometries) {
  std::set<OGRwkbGeometryType> types;
  std::set<OGRwkbGeometryType> multiple;
  std::set<int> heights;
  for (OGRGeometryH geometry : geometries) {
    if (geometry == nullptr) continue;
    const OGRwkbGeometryType type = GDAL(OGR_GT_Flatten)(GDAL(OGR_G_GetGeometryType)(geometry));
    types.insert(type);
    multiple.insert(type < wkbMultiPoint ? GDAL(OGR_GT_GetCollection)(type) : type);
    heights.insert(GDAL(OGR_G_Is3D)(geometry));
  }
  if (types.empty()) return wkbNone;
  if (multiple.size() > 1) return wkbUnknown;
  const OGRwkbGeometryType type = types.size() == 1 ? *types.begin() : *multiple.begin();
  return heights.contains(1) ? GDAL(OGR_GT_SetZ)(type) : type;
}

class GeoPackageWriter {
 public:
  GeoPackageWriter(const Features& features, const std::string& system, const NamedTypes& types,
                   const std::string& name)
      : features_(features), types_(types), name_(name) {
    dataset_ = GDAL(GDALCreate)(GDAL(GDALGetDriverByName)("GPKG"), geopackage_path, 0, 0, 0,
                                GDT_Unknown, nullptr);
    check(dataset_ != nullptr);
    system_ = GDAL(OSRNewSpatialReference)(nullptr);
    GDAL(OSRSetAxisMappingStrategy)(system_, OAMS_TRADITIONAL_GIS_ORDER);
    // The standard has an entry for a plane, which GDAL knows by this name.
    check(GDAL(OSRSetFromUserInput)(system_, system.empty()
                                                 ? R"(LOCAL_CS["Undefined Cartesian SRS"])"
                                                 : system.c_str()) == 0);
  }

  std::string run() {
    std::vector<const Feature*> lines;
    std::vector<const Feature*> points;
    for (const Feature& feature : features_.list)
      (feature.kind == Feature::Kind::line ? lines : points).push_back(&feature);
    check(GDAL(GDALDatasetStartTransaction)(dataset_, 0) == 0);
    if (!lines.empty()) write_layer("lines", lines);
    if (!points.empty()) write_layer("points", points);
    check(GDAL(GDALDatasetCommitTransaction)(dataset_) == 0);
    GDAL(GDALClose)(dataset_);
    vsi_l_offset size = 0;
    const GByte* const bytes = GDAL(VSIGetMemFileBuffer)(geopackage_path, &size, 0);
    check(bytes != nullptr);
    return {reinterpret_cast<const char*>(bytes), size};
  }

 private:
  struct Field {
    std::string name;
    ValueType type = ValueType::empty;
    ValueType declared = ValueType::empty;
  };

  void check(bool done) const {
    const std::string failure = take_gdal_failure();
    if (!done || !failure.empty()) fail("{}: GDAL cannot write it: {}", name_, failure);
  }

  /// SQLite takes two names that differ only in case for one.
  std::string fresh_name(std::string name) {
    while (name.empty() || !taken_.insert(lower_case(name)).second) name += '_';
    return name;
  }

  std::vector<Field> fields_of(const std::vector<const Feature*>& chosen) {
    std::vector<Field> fields;
    field_of_key_.assign(features_.keys.size(), -1);
    for (const Feature* feature : chosen) {
      for (const Property& property : features_.properties(*feature)) {
        int& index = field_of_key_[property.key];
        if (index < 0) {
          const std::string& key = features_.keys[property.key];
          const auto declared = types_.find(key);
          index = static_cast<int>(fields.size());
          fields.push_back({key, ValueType::empty,
                            declared != types_.end() ? declared->second : ValueType::empty});
        }
        Field& field = fields[index];
        field.type = common_type(field.type, type_of_property(property, field.declared));
      }
    }
    // Our own columns come last, and must keep their names.
    taken_.clear();
    for (auto field = fields.rbegin(); field != fields.rend(); ++field)
      field->name = fresh_name(field->name);
    return fields;
  }

  void create_field(OGRLayerH layer, const Field& field) const {
    const ValueType type = field.type == ValueType::empty ? field.declared : field.type;
    OGRFieldDefnH definition =
        GDAL(OGR_Fld_Create)(field.name.c_str(), type == ValueType::integer     ? OFTInteger64
                                                 : type == ValueType::real      ? OFTReal
                                                 : type == ValueType::boolean   ? OFTInteger
                                                 : type == ValueType::date      ? OFTDate
                                                 : type == ValueType::date_time ? OFTDateTime
                                                                                : OFTString);
    if (type == ValueType::boolean) GDAL(OGR_Fld_SetSubType)(definition, OFSTBoolean);
    check(GDAL(OGR_L_CreateField)(layer, definition, 0) == 0);
  }

  void write_layer(const char* name, const std::vector<const Feature*>& chosen) {
    std::vector<OGRGeometryH> geometries;
    for (const Feature* feature : chosen) {
      const bool drawn = feature->kind != Feature::Kind::none;
      geometries.push_back(
          drawn ? GDAL(OGR_G_CreateGeometryFromJson)(std::string(feature->geometry).c_str())
                : nullptr);
      check(!drawn || geometries.back() != nullptr);
    }
    const std::vector<Field> fields = fields_of(chosen);
    const std::string number = "FID=" + fresh_name("fid");
    const std::string shape = "GEOMETRY_NAME=" + fresh_name("geom");
    const char* options[] = {number.c_str(), shape.c_str(), nullptr};
    const OGRwkbGeometryType type = common_geometry(geometries);
    OGRLayerH layer = GDAL(GDALDatasetCreateLayer)(
        dataset_, name, type == wkbNone ? nullptr : system_, type, const_cast<char**>(options));
    check(layer != nullptr);
    for (const Field& field : fields) create_field(layer, field);
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      OGRFeatureH feature = GDAL(OGR_F_Create)(GDAL(OGR_L_GetLayerDefn)(layer));
      for (const Property& property : features_.properties(*chosen[i])) {
        if (property.json == "null") continue;
        const int index = field_of_key_[property.key];
        const std::string text = fields[index].type != ValueType::boolean
                                     ? std::string(property.text)
                                 : property.json == "true" ? "1"
                                                           : "0";
        GDAL(OGR_F_SetFieldString)(feature, index, text.c_str());
      }
      if (OGRGeometryH geometry = geometries[i]) {
        if (type != wkbUnknown) geometry = GDAL(OGR_G_ForceTo)(geometry, type, nullptr);
        if (GDAL(OGR_GT_HasZ)(type) != 0) GDAL(OGR_G_Set3D)(geometry, 1);
        GDAL(OGR_F_SetGeometryDirectly)(feature, geometry);
      }
      check(GDAL(OGR_L_CreateFeature)(layer, feature) == 0);
      GDAL(OGR_F_Destroy)(feature);
    }
  }

  const Features& features_;
  const NamedTypes& types_;
  const std::string& name_;
  GDALDatasetH dataset_;
  OGRSpatialReferenceH system_;
  std::vector<int> field_of_key_;
  std::set<std::string> taken_;
};

}  // namespace

std::string make_geopackage(const Features& features, const std::string& system,
                            const NamedTypes& types, const std::string& name) {
  const auto write = [&] {
    Texts bytes;
    bytes.push_back(GeoPackageWriter(features, system, types, name).run());
    return bytes;
  };
  return std::move(run_confined(
                       name, features.source->text().size(), [] { start_gdal("GPKG"); }, write)
                       .front());
}

}  // namespace prunus::io

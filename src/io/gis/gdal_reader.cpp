// This runs in a process that ends with it, so only what is made for each feature is freed.
#include <algorithm>
#include <cmath>
#include <cstring>

#include "io/bytes/encoding.hpp"
#include "io/bytes/packing.hpp"
#include "io/gis/gdal.hpp"
#include "io/gis/layer_stream.hpp"
#include "io/limits.hpp"

namespace prunus::io {
namespace {

struct GisDriver {
  const char* name;
  const char* extension;
  const char* noun;
};

constexpr GisDriver gis_drivers[] = {{"GPKG", "gpkg", "GeoPackage"},
                                     {"ESRI Shapefile", "shp", "shapefile"},
                                     {"FlatGeobuf", "fgb", "FlatGeobuf file"},
                                     {"LIBKML", "kml", "KML file"}};

/// GDAL gives every KML layer these columns, which say how to draw it.
constexpr std::string_view kml_settings[] = {"altitudeMode", "tessellate", "extrude",
                                             "visibility",   "drawOrder",  "icon"};
/// And these, which are kept if they are filled.
constexpr std::string_view kml_extras[] = {"id",    "Name", "description", "timestamp",
                                           "begin", "end",  "snippet"};

using OwnedFeature = std::unique_ptr<void, void (*)(void*)>;

OwnedFeature next_feature(OGRLayerH layer) {
  return {GDAL(OGR_L_GetNextFeature)(layer),
          [](void* feature) { GDAL(OGR_F_Destroy)(static_cast<OGRFeatureH>(feature)); }};
}

ValueType type_of_field(OGRFieldDefnH field) {
  const OGRFieldType type = GDAL(OGR_Fld_GetType)(field);
  if (type == OFTInteger && GDAL(OGR_Fld_GetSubType)(field) == OFSTBoolean)
    return ValueType::boolean;
  if (type == OFTInteger || type == OFTInteger64) return ValueType::integer;
  if (type == OFTReal) return ValueType::real;
  if (type == OFTDate) return ValueType::date;
  return type == OFTDateTime ? ValueType::date_time : ValueType::text;
}

void put_field(std::string& out, OGRFeatureH feature, int index) {
  if (GDAL(OGR_F_IsFieldSetAndNotNull)(feature, index) == 0)
    return put_value(out, ValueType::empty, "");
  OGRFieldDefnH field = GDAL(OGR_F_GetFieldDefnRef)(feature, index);
  const ValueType type = type_of_field(field);
  if (type == ValueType::real) {
    const double value = GDAL(OGR_F_GetFieldAsDouble)(feature, index);
    const bool single = GDAL(OGR_Fld_GetSubType)(field) == OFSTFloat32;
    return put_value(
        out, std::isfinite(value) ? type : ValueType::text,
        single ? fmt::format("{}", static_cast<float>(value)) : fmt::format("{}", value));
  }
  std::string text = GDAL(OGR_F_GetFieldAsString)(feature, index);
  if (type == ValueType::boolean) text = text == "0" ? "false" : "true";
  if (type == ValueType::date || type == ValueType::date_time) {
    std::replace(text.begin(), text.end(), '/', '-');
    std::replace(text.begin(), text.end(), ' ', 'T');
    if (text.size() > 19 && std::strchr("+-", text[text.size() - 3]) != nullptr) text += ":00";
  }
  put_value(out, type, text);
}

void append_coordinates(std::string& out, OGRGeometryH geometry) {
  const bool is_point = GDAL(OGR_GT_Flatten)(GDAL(OGR_G_GetGeometryType)(geometry)) == wkbPoint &&
                        GDAL(OGR_G_IsEmpty)(geometry) == 0;
  if (!is_point) out += '[';
  const int parts = GDAL(OGR_G_GetGeometryCount)(geometry);
  for (int i = 0; i < parts; ++i)
    append_coordinates(out += i > 0 ? ", " : "", GDAL(OGR_G_GetGeometryRef)(geometry, i));
  const bool is_leaf = parts == 0 && GDAL(OGR_G_IsEmpty)(geometry) == 0;
  const bool has_heights = GDAL(OGR_G_Is3D)(geometry) != 0;
  for (int i = 0; is_leaf && i < GDAL(OGR_G_GetPointCount)(geometry); ++i) {
    double at[3] = {0, 0, 0};
    GDAL(OGR_G_GetPoint)(geometry, i, &at[0], &at[1], &at[2]);
    out += fmt::format("{}[{}, {}", i > 0 ? ", " : "", at[0], at[1]);
    out += has_heights && std::isfinite(at[2]) ? fmt::format(", {}]", at[2]) : "]";
  }
  if (!is_point) out += ']';
}

/// GDAL's own GeoJSON would round the coordinates.
void append_geometry(std::string& out, OGRGeometryH geometry) {
  constexpr const char* names[] = {"Point",      "LineString",      "Polygon",
                                   "MultiPoint", "MultiLineString", "MultiPolygon"};
  const OGRwkbGeometryType type = GDAL(OGR_GT_Flatten)(GDAL(OGR_G_GetGeometryType)(geometry));
  if (GDAL(OGR_G_HasCurveGeometry)(geometry, 0) != 0) {
    OGRGeometryH straight = GDAL(OGR_G_GetLinearGeometry)(geometry, 0, nullptr);
    if (straight != nullptr) append_geometry(out, straight);
    return GDAL(OGR_G_DestroyGeometry)(straight);
  }
  if (type == wkbGeometryCollection) {
    out += R"({"type": "GeometryCollection", "geometries": [)";
    for (int i = 0; i < GDAL(OGR_G_GetGeometryCount)(geometry); ++i)
      append_geometry(out += i > 0 ? ", " : "", GDAL(OGR_G_GetGeometryRef)(geometry, i));
    out += "]}";
    return;
  }
  // What is left are surfaces of triangles or of polygons.
  const char* const name = type >= wkbPoint && type <= wkbMultiPolygon ? names[type - wkbPoint]
                           : type == wkbTriangle                       ? "Polygon"
                                                                       : "MultiPolygon";
  append_coordinates(out += fmt::format(R"({{"type": "{}", "coordinates": )", name), geometry);
  out += '}';
}

/// For names and messages, in which a wrong letter does no harm. It opens no file, as iconv would.
std::string as_utf8(std::string_view bytes) {
  std::string text(bytes);
  if (!is_utf8(text))
    std::replace_if(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; }, '?');
  return text;
}

/// By its code if it is just what that stands for, and else as WKT. Empty if the file does not say.
std::string system_of(OGRLayerH layer) {
  OGRSpatialReferenceH system = GDAL(OGR_L_GetSpatialRef)(layer);
  const char* const name = system != nullptr ? GDAL(OSRGetName)(system) : nullptr;
  if (name == nullptr || folded(name).starts_with("undefinedgeographic") ||
      folded(name) == "undefinedsrs") {
    return "";
  }
  if (folded(name).starts_with("undefinedcartesian")) return "planar";
  const char* const authority = GDAL(OSRGetAuthorityName)(system, nullptr);
  const char* const code = GDAL(OSRGetAuthorityCode)(system, nullptr);
  OGRSpatialReferenceH listed = GDAL(OSRNewSpatialReference)(nullptr);
  const char* const loosely[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", nullptr};
  if (authority != nullptr && code != nullptr && std::strcmp(authority, "EPSG") == 0 &&
      GDAL(OSRImportFromEPSG)(listed, static_cast<int>(std::strtol(code, nullptr, 10))) == 0 &&
      GDAL(OSRIsSameEx)(system, listed, loosely) != 0) {
    return fmt::format("urn:ogc:def:crs:EPSG::{}", code);
  }
  char* text = nullptr;
  const char* const form[] = {"FORMAT=WKT2_2018", nullptr};
  return GDAL(OSRExportToWktEx)(system, &text, form) == 0 ? as_utf8(text) : "";
}

std::string sql_name(std::string_view name) {
  std::string quoted = "\"";
  for (const char c : name) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

class GdalReader {
 public:
  GdalReader(GisFormat format, const LayerRequest& request, std::size_t limit)
      : format_(format),
        driver_(gis_drivers[static_cast<int>(format)]),
        request_(request),
        limit_(limit) {}

  Texts run(const std::vector<GisFile>& files) {
    for (const GisFile& file : files) open(file);
    Texts texts(1);
    for (const LayerOutline& outline : outlines_) {
      put_word(texts[0], outline.name);
      put_word(texts[0],
               fmt::format("{:d}{:d}{:d}", outline.has_lines, outline.has_points, outline.aside));
      put_word(texts[0], std::to_string(outline.columns.size()));
      for (const std::string& column : outline.columns) put_word(texts[0], column);
    }
    for (const std::size_t index : request_.choose(outlines_)) texts.push_back(stream(index));
    return texts;
  }

 private:
  struct OpenLayer {
    GDALDatasetH dataset;
    OGRLayerH handle;
    std::string system;
    /// For each column its field, or -1 for the features' own numbers.
    std::vector<int> fields{};
  };

  [[noreturn]] void refuse(std::string_view why) const {
    fail("{}: the {} is damaged or cut short{}", request_.file, driver_.noun,
         why.empty() ? "" : fmt::format(" ({})", as_utf8(why.substr(0, 200))));
  }

  void check() const {
    if (const std::string failure = take_gdal_failure(); !failure.empty()) refuse(failure);
  }

  /// The first cell of the answer, or nothing.
  static std::string ask(GDALDatasetH dataset, const std::string& sql) {
    OGRLayerH rows = GDAL(GDALDatasetExecuteSQL)(dataset, sql.c_str(), nullptr, nullptr);
    if (rows == nullptr) return "";
    const OwnedFeature row = next_feature(rows);
    return row ? GDAL(OGR_F_GetFieldAsString)(static_cast<OGRFeatureH>(row.get()), 0) : "";
  }

  void open(const GisFile& file) {
    const std::string stem = fmt::format("/vsimem/{}/input.", opened_++);
    for (const auto& [extension, bytes] : file.parts) {
      auto* const data = reinterpret_cast<GByte*>(const_cast<char*>(bytes.data()));
      GDAL(VSIFCloseL)(
          GDAL(VSIFileFromMemBuffer)((stem + extension).c_str(), data, bytes.size(), 0));
    }
    const char* const allowed[] = {driver_.name, nullptr};
    // Its text is left as it is, since to recode it GDAL would have to open a file.
    const char* const options[] = {format_ == GisFormat::shapefile ? "ENCODING=" : nullptr,
                                   nullptr};
    GDALDatasetH dataset =
        GDAL(GDALOpenEx)((stem + driver_.extension).c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR,
                         allowed, options, nullptr);
    if (dataset == nullptr) refuse("");
    check();
    if (format_ == GisFormat::geopackage && ask(dataset, "PRAGMA quick_check(1)") != "ok")
      refuse(take_gdal_failure());
    const int count = GDAL(GDALDatasetGetLayerCount)(dataset);
    for (int i = 0; i < count; ++i) {
      OGRLayerH layer = GDAL(GDALDatasetGetLayer)(dataset, i);
      check();
      layers_.push_back({dataset, layer, system_of(layer)});
      take_gdal_failure();  // a system that cannot be read is one that is not given
      outlines_.push_back({file.name.empty() ? GDAL(OGR_L_GetName)(layer) : file.name});
      survey(layers_.back(), outlines_.back());
    }
    check();
  }

  void survey(OpenLayer& layer, LayerOutline& outline) const {
    OGRFeatureDefnH definition = GDAL(OGR_L_GetLayerDefn)(layer.handle);
    std::vector<bool> filled(GDAL(OGR_FD_GetFieldCount)(definition), false);
    const bool is_mixed = GDAL(OGR_GT_Flatten)(GDAL(OGR_L_GetGeomType)(layer.handle)) == wkbUnknown;
    const bool is_table = GDAL(OGR_L_GetGeomType)(layer.handle) == wkbNone;
    outline.aside = true;
    while (const OwnedFeature owned = next_feature(layer.handle)) {
      auto* const feature = static_cast<OGRFeatureH>(owned.get());
      outline.aside = outline.name == "layer_styles";  // where QGIS keeps its colours
      for (std::size_t i = 0; format_ == GisFormat::kml && i < filled.size(); ++i)
        filled[i] = filled[i] || GDAL(OGR_F_IsFieldSetAndNotNull)(feature, i) != 0;
      OGRGeometryH geometry = GDAL(OGR_F_GetGeometryRef)(feature);
      if (geometry != nullptr)
        (GDAL(OGR_G_GetDimension)(geometry) == 1 ? outline.has_lines : outline.has_points) = true;
      if (is_table || (geometry != nullptr && !is_mixed && format_ != GisFormat::kml)) break;
    }
    // ogr2ogr makes the features' numbers of a column "id", and else adds them as "fid".
    const std::string own = GDAL(OGR_L_GetFIDColumn)(layer.handle);
    const std::string key = folded(own);
    if (!own.empty() && ((key != "fid" && key != "ogcfid") || key == folded(request_.options.id)) &&
        GDAL(OGR_FD_GetFieldIndex)(definition, own.c_str()) < 0) {
      layer.fields.push_back(-1);
      outline.columns.push_back(own);
    }
    for (int i = 0; i < static_cast<int>(filled.size()); ++i) {
      const std::string name = GDAL(OGR_Fld_GetNameRef)(GDAL(OGR_FD_GetFieldDefn)(definition, i));
      const auto is_in = [&](const auto& names) {
        return format_ == GisFormat::kml &&
               std::count(std::begin(names), std::end(names), name) > 0;
      };
      if (is_in(kml_settings) || (is_in(kml_extras) && !filled[i])) continue;
      layer.fields.push_back(i);
      outline.columns.push_back(name);
    }
  }

  /// SQLite lets any column hold text, of which GDAL would make a number without a word.
  void refuse_text_in(const OpenLayer& layer, const std::string& name, const std::string& column,
                      ValueType type) const {
    const std::string found = ask(
        layer.dataset,
        fmt::format("SELECT quote({0}) FROM {1} WHERE typeof({0}) NOT IN ('null', 'integer'{2})",
                    sql_name(column), sql_name(GDAL(OGR_L_GetName)(layer.handle)),
                    type == ValueType::real ? ", 'real'" : ""));
    if (found.empty()) return;
    fail("{}: the column {} is declared to hold {}numbers, but has {}", name, quote(column),
         type == ValueType::real ? "" : "whole ", printable(found.substr(0, 60)));
  }

  std::string stream(std::size_t index) {
    const OpenLayer& layer = layers_[index];
    const LayerOutline& outline = outlines_[index];
    std::string out;
    put_word(out, layer.system);
    const char* const marked =
        GDAL(GDALGetMetadataItem)(layer.handle, "ENCODING_FROM_CPG", "SHAPEFILE");
    const char* const hinted =
        GDAL(GDALGetMetadataItem)(layer.handle, "ENCODING_FROM_LDID", "SHAPEFILE");
    put_word(out, marked != nullptr ? marked : "");
    put_word(out, hinted != nullptr ? hinted : "");
    put_word(out, std::to_string(layer.fields.size()));
    OGRFeatureDefnH definition = GDAL(OGR_L_GetLayerDefn)(layer.handle);
    for (std::size_t i = 0; i < layer.fields.size(); ++i) {
      const ValueType type =
          layer.fields[i] < 0
              ? ValueType::integer
              : type_of_field(GDAL(OGR_FD_GetFieldDefn)(definition, layer.fields[i]));
      put_value(out, type, outline.columns[i]);
      if (format_ == GisFormat::geopackage &&
          (type == ValueType::integer || type == ValueType::real))
        refuse_text_in(layer, request_.name_of(outlines_, index), outline.columns[i], type);
    }
    stream_features(layer, out);
    return out;
  }

  void stream_features(const OpenLayer& layer, std::string& out) {
    GDAL(OGR_L_ResetReading)(layer.handle);
    GIntBig count = 0;
    while (const OwnedFeature owned = next_feature(layer.handle)) {
      auto* const feature = static_cast<OGRFeatureH>(owned.get());
      const std::string number = std::to_string(GDAL(OGR_F_GetFID)(feature));
      put_word(out, format_ == GisFormat::geopackage ? number : std::to_string(count + 1));
      if (OGRGeometryH geometry = GDAL(OGR_F_GetGeometryRef)(feature))
        append_geometry(out, geometry);
      put_word(out, "");
      for (const int field : layer.fields)
        field < 0 ? put_value(out, ValueType::integer, number) : put_field(out, feature, field);
      if (out.size() > limit_) refuse_unpacked_size(request_.file, limit_);
      ++count;
    }
    check();
    if (format_ == GisFormat::flatgeobuf && GDAL(OGR_L_GetFeatureCount)(layer.handle, 0) > count)
      refuse("features are missing");
  }

  GisFormat format_;
  const GisDriver& driver_;
  const LayerRequest& request_;
  std::size_t limit_;
  int opened_ = 0;
  std::vector<OpenLayer> layers_;
  std::vector<LayerOutline> outlines_;
};

}  // namespace

Texts stream_layers(GisFormat format, const std::vector<GisFile>& files,
                    const LayerRequest& request, std::size_t limit) {
  std::size_t bytes = 0;
  for (const GisFile& file : files) {
    for (const auto& [extension, part] : file.parts) bytes += part.size();
  }
  return run_confined(
      request.file, bytes, [&] { start_gdal(gis_drivers[static_cast<int>(format)].name); },
      [&] { return GdalReader(format, request, limit).run(files); });
}

}  // namespace prunus::io

#include "io/gis/gdal.hpp"

#include <new>
#include <string_view>
#include <utility>

namespace prunus::io {
namespace {

std::string first_failure;

void note_failure(CPLErr kind, CPLErrorNum /*number*/, const char* message) {
  // GDAL only warns when it has read "1,5" as 1, or "many" as 0.
  const bool misread = std::string_view(message).find("parsed incompletely") != std::string::npos;
  if ((kind >= CE_Failure || misread) && first_failure.empty()) first_failure = message;
}

}  // namespace

void* gdal_library() {
  static void* const library = load_library(PRUNUS_GDAL_LIBRARY, "GDAL", "libgdal-dev");
  return library;
}

void start_gdal(const std::string& driver) {
  GDAL(CPLSetErrorHandler)(note_failure);
  constexpr const char* settings[][2] = {
      {"GDAL_DRIVER_PATH", "disable"},
      {"GDAL_PYTHON_DRIVER_PATH", "disable"},
      {"GDAL_PAM_ENABLED", "NO"},
      {"SPATIALITE_LOAD", "NO"},
      {"OGR_GPKG_ALLOW_THREADED_RTREE", "NO"},
      {"OGR_SQLITE_PRAGMA", "temp_store=MEMORY"},
      {"LIBKML_EXTERNAL_STYLE", "NO"},
      {"LIBKML_READ_GROUND_OVERLAY", "NO"},
  };
  for (const auto& [key, value] : settings) GDAL(CPLSetConfigOption)(key, value);
  GDAL(GDALAllRegister)();
  GDALDriverH wanted = GDAL(GDALGetDriverByName)(driver.c_str());
  if (wanted == nullptr) fail("this needs GDAL's driver {}, which is not installed", driver);
  for (int i = GDAL(GDALGetDriverCount)(); i-- > 0;) {
    if (GDALDriverH other = GDAL(GDALGetDriver)(i); other != wanted)
      GDAL(GDALDeregisterDriver)(other);
  }
  GDAL(OSRSetPROJEnableNetwork)(0);
  GDAL(OSRImportFromEPSG)(GDAL(OSRNewSpatialReference)(nullptr), 4326);
  take_gdal_failure();
}

std::string take_gdal_failure() { return printable(std::exchange(first_failure, {})); }

}  // namespace prunus::io

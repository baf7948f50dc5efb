// Stands in for gdal_reader.cpp and gdal_writer.cpp where GDAL was not found.
#include "io/gis/layer_stream.hpp"

namespace prunus::io {
namespace {

[[noreturn]] void refuse_without_gdal(const std::string& file) {
  fail("{}: this format needs GDAL; install it (on Debian, libgdal-dev) and build prunus again",
       file);
}

}  // namespace

Texts stream_layers(GisFormat /*format*/, const std::vector<GisFile>& /*files*/,
                    const LayerRequest& request, std::size_t /*limit*/) {
  refuse_without_gdal(request.file);
}

std::string make_geopackage(const Features& /*features*/, const std::string& /*system*/,
                            const NamedTypes& /*types*/, const std::string& name) {
  refuse_without_gdal(name);
}

}  // namespace prunus::io

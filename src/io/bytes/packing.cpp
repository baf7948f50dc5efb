#include "io/bytes/packing.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <new>

#include "io/limits.hpp"
#include "io/messages.hpp"

namespace prunus::io {
namespace {

using namespace std::string_view_literals;

struct Format {
  std::string_view magic;
  /// Text near the start that tells it from others with the same magic.
  std::string_view clue;
  std::string_view name;
  std::string_view advice;
};

constexpr auto save_as_csv = "save the sheet as CSV (File > Save As > CSV UTF-8)"sv;
constexpr auto use_ogr = "convert it with: ogr2ogr -f GeoJSON network.geojson FILE"sv;
constexpr auto unpack = "unpack it first (only gzip is read directly)"sv;

constexpr Format formats[] = {
    {"PK\3\4", "xl/", "an Excel workbook", save_as_csv},
    {"PK\3\4", "opendocument", "an OpenDocument workbook", save_as_csv},
    {"PK\3\4", ".shp", "a zipped shapefile", use_ogr},
    {"PK\3\4", "", "a workbook or a zip archive", "save the sheet as CSV, or unpack the archive"},
    {"\xd0\xcf\x11\xe0", "", "an Excel workbook", save_as_csv},
    {"\0\0\x27\x0a"sv, "", "a shapefile", use_ogr},
    {"SQLite format 3", "", "a GeoPackage or another SQLite database", use_ogr},
    {"\3", "", "the attribute table of a shapefile", use_ogr},
    {"fgb\3", "", "a FlatGeobuf file", use_ogr},
    {"\x1e{", "", "a GeoJSON text sequence", use_ogr},
    {"<?xml", "", "XML", "export a table as CSV, or convert a map to GeoJSON with ogr2ogr"},
    {"PAR1\x15", "", "a Parquet file", "export it as CSV"},
    {"%PDF-", "", "a PDF document", "export the table as CSV"},
    {"BZh", "1AY&SY", "a bzip2 archive", unpack},
    {"\xfd\x37zXZ", "", "an xz archive", unpack},
    {"\x28\xb5\x2f\xfd", "", "a Zstandard archive", unpack},
    {"\0\0\0\0"sv, "", "binary data", "prunus reads CSV and GeoJSON"},
};

}  // namespace

std::string gunzip(std::string_view bytes, const std::string& name, Notes& notes) {
  const std::size_t limit = std::clamp(bytes.size() * limits::gzip_expansion,
                                       limits::gzip_free_bytes, limits::stream_bytes);
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  std::string text;
  std::string block(1 << 16, '\0');
  while (true) {
    const auto offered = static_cast<uInt>(std::min(bytes.size(), limits::mebibyte));
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) {
      fail("{}: the gzip data is {}", name, status == Z_BUF_ERROR ? "cut short" : "damaged");
    }
    bytes.remove_prefix(offered - stream.avail_in);
    const std::size_t made = block.size() - stream.avail_out;
    if (text.size() + made > limit) {
      fail(
          "{}: it unpacks to more than the limit of {} MiB for a gzip file of its size; if that is "
          "right, unpack it first",
          name, limit / limits::mebibyte);
    }
    text.append(block.data(), made);
    if (status == Z_STREAM_END) {
      if (bytes.find_first_not_of('\0') == std::string_view::npos) return text;
      if (!is_gzip(bytes)) {
        notes.warn("{}: the gzip data is followed by {} of something else, left unread", name,
                   counted(bytes.size(), "byte"));
        return text;
      }
      inflateReset(&stream);  // gzip files may be joined end to end
    }
  }
}

void refuse_other_formats(std::string_view bytes, const std::string& name) {
  for (const Format& format : formats) {
    if (bytes.starts_with(format.magic) &&
        bytes.substr(0, 1 << 16).find(format.clue) != std::string_view::npos) {
      fail("{}: this is {}; {}", name, format.name, format.advice);
    }
  }
}

}  // namespace prunus::io

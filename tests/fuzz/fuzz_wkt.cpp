// What the parser accepts must be GeoJSON, and stay so when its positions are moved.
#include "io/geo/json_edits.hpp"
#include "io/geo/wkt.hpp"
#include "round_trip.hpp"

namespace prunus::io {
namespace {

/// No value if it breaks a rule that is not one of JSON, as a line of one position does.
std::optional<std::vector<Point>> points_of(const std::string& geometry) {
  try {
    const std::string map = R"({"features": [{"geometry": )" + geometry + "}]}";
    return read_features(std::make_shared<const Source>("map", map)).points;
  } catch (const InputError& error) {
    expect(std::string_view(error.what()).find("JSON") == std::string_view::npos);
    return std::nullopt;
  }
}

void check_wkt(const std::string& text) {
  const bool recognised = looks_like_wkt(text);
  std::string json;
  try {
    json = parse_wkt(text).json;
  } catch (const WktError&) {
    return;
  }
  expect(recognised);
  const auto swap = [](Point p) { return Point{p.y, p.x}; };
  auto points = points_of(json);
  if (!points) return;
  for (Point& p : *points) p = swap(p);
  expect(points_of(with_moved_positions(json, swap)) == points);
}

}  // namespace
}  // namespace prunus::io

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  prunus::io::check_wkt({data, data + size});
  return 0;
}

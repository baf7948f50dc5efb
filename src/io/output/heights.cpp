#include "io/output/heights.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "io/input/file_layer.hpp"

namespace prunus::io {
namespace {

std::span<const double> heights_of(const FileLayer* layer, Node row) {
  if (layer == nullptr || row < 0 || !layer->drawn() || layer->features->heights.empty()) return {};
  const Features& features = *layer->features;
  const std::span<const Point> points = layer->shape(row).points;
  return std::span(features.heights).subspan(points.data() - features.points.data(), points.size());
}

/// The height where `line` is nearest to `place`. The search starts at `segment`, which it moves
/// there, so to follow a line takes one pass.
double height_on(std::span<const Point> line, std::span<const double> heights, Point place,
                 std::size_t& segment) {
  const std::size_t segments = line.size() - 1;
  const double on_it = 1e-13 * (std::abs(place.x) + std::abs(place.y));
  double least = HUGE_VAL;
  double height = NAN;
  for (std::size_t step = 0, start = segment; step < segments && least > on_it; ++step) {
    const std::size_t i = (start + step) % segments;
    const Point along{line[i + 1].x - line[i].x, line[i + 1].y - line[i].y};
    const double reach = (place.x - line[i].x) * along.x + (place.y - line[i].y) * along.y;
    const double part =
        reach > 0 ? std::min(1.0, reach / (along.x * along.x + along.y * along.y)) : 0;
    const double distance = Metric().distance(place, between(line[i], line[i + 1], part));
    if (distance >= least) continue;
    least = distance;
    segment = i;
    height = std::lerp(heights[i], heights[i + 1], part);
  }
  return height;
}

}  // namespace

std::vector<std::vector<double>> shape_heights(const Area& area) {
  const FileLayer* const lines = file_of(area.main);
  const FileLayer* const points = file_of(area.loads);
  const auto has_heights = [](const FileLayer* layer) {
    return layer != nullptr && layer->drawn() && !layer->features->heights.empty();
  };
  if (!has_heights(lines) && !has_heights(points)) return {};
  std::vector<std::vector<double>> all(area.shapes.size());
  std::map<std::pair<double, double>, double> known;
  const auto remember = [&](Point place, double height) {
    if (place.known() && !std::isnan(height)) known.emplace(std::pair(place.x, place.y), height);
  };
  std::size_t segment = 0;
  for (std::size_t edge = 0; edge < all.size(); ++edge) {
    const Node row = area.main.row(edge);
    const std::span<const double> heights = heights_of(lines, row);
    if (heights.size() < 2) continue;
    if (edge == 0 || area.main.row(edge - 1) != row) segment = 0;
    const std::span<const Point> line = lines->shape(row).points;
    remember(line.front(), heights.front());
    remember(line.back(), heights.back());
    for (const Point place : area.shapes[edge])
      remember(place, all[edge].emplace_back(height_on(line, heights, place, segment)));
  }
  for (std::size_t load = 0; load < area.loads.size; ++load) {
    const std::span<const double> heights = heights_of(points, area.loads.row(load));
    if (!heights.empty()) remember(points->position(area.loads.row(load)), heights.front());
  }
  for (std::size_t edge = 0; edge < all.size(); ++edge) {
    const std::vector<Point>& shape = area.shapes[edge];
    if (area.main.row(edge) < 0 && shape.size() == 2) {
      auto from = known.find({shape[0].x, shape[0].y});
      auto to = known.find({shape[1].x, shape[1].y});
      // With a height at one end only, it is level.
      if (from == known.end()) from = to;
      if (to == known.end()) to = from;
      if (from != known.end()) all[edge] = {from->second, to->second};
    }
    if (std::any_of(all[edge].begin(), all[edge].end(), [](double z) { return std::isnan(z); }))
      all[edge].clear();
  }
  return all;
}

}  // namespace prunus::io

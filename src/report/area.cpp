#include "report/area.hpp"

#include <memory>

namespace prunus::report {
namespace {

Marking marking_of(assemble::Rule rule) {
  switch (rule) {
    case assemble::Rule::available:
      return Marking::available;
    case assemble::Rule::source:
      return Marking::source;
    case assemble::Rule::existing:
      return Marking::existing;
    case assemble::Rule::required:
      return Marking::required;
    case assemble::Rule::forbidden:
      return Marking::forbidden;
    case assemble::Rule::none:
      break;
  }
  return Marking::none;
}

}  // namespace

Map map_of(const assemble::Area& area) {
  Map map{.id = [&area](Node node) { return std::string(area.id(node)); },
          .edges = area.edges,
          .nodes = area.ids.size()};
  if (area.orientation) map.edge_of_node = area.orientation->edge;
  if (!area.edge_rules.empty()) {
    map.marking = [&area](Node edge) { return marking_of(area.edge_rules[edge]); };
  }
  if (area.metric() == nullptr) return map;
  // They are looked up at the first call, since most of many areas are never drawn.
  map.position = [&area, places = std::make_shared<std::vector<assemble::Point>>()](Node node) {
    if (places->empty()) *places = area.positions();
    const assemble::Point place = (*places)[node];
    return place.known() ? std::optional(Point{place.x, place.y}) : std::nullopt;
  };
  map.shape = [&area](Node edge) {
    std::vector<Point> points;
    for (const assemble::Point point : area.shape(edge)) points.push_back({point.x, point.y});
    return points;
  };
  return map;
}

bool in_degrees(const assemble::Area& area) {
  return area.metric() != nullptr && area.metric()->degrees();
}

}  // namespace prunus::report

// The roots of an edge table, which --root gives by id or by place.
#include <algorithm>

#include "assemble/draft.hpp"
#include "assemble/map/limits.hpp"

namespace prunus::assemble {
namespace {

/// NaN if it is no number.
double coordinate(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  try {
    return Number::parse(text).to_double();
  } catch (const InvalidInput&) {
    return NAN;
  }
}

/// The node that one --root stands for.
struct Root {
  std::size_t flag;
  Node node = not_found;
  /// From the place that was given; 0 for an id.
  double distance = INFINITY;
};

Root nearest_node(Draft& draft, std::size_t flag, Point place) {
  Area& area = draft.area;
  // Just enough of the network to ask it for positions.
  const auto origin = [](const Origin& records) {
    return Origin{records.layer, records.size, detail::buffer_of<Node>(records.rows)};
  };
  area.main = origin(draft.main);
  area.loads = origin(draft.loads);
  area.ids.resize(draft.index.size());
  if (draft.loads.size > 0) draft.match_loads();
  Root nearest{flag};
  const Metric* const metric = area.metric();
  if (metric == nullptr) return nearest;
  const std::vector<Point> positions = area.positions();
  for (std::size_t node = 0; node < positions.size(); ++node) {
    if (!positions[node].known()) continue;
    const double distance = metric->distance(place, positions[node]);
    if (distance < nearest.distance) nearest = {flag, static_cast<Node>(node), distance};
  }
  return nearest;
}

/// Those that are in this area, or within reach of it.
std::vector<Root> candidate_roots(Draft& draft) {
  const Options& options = draft.options;
  std::vector<Root> roots;
  for (std::size_t flag = 0; flag < options.roots.size(); ++flag) {
    const std::string& name = options.roots[flag];
    Root root{flag, draft.index.find_reference(name), 0};
    if (const auto place = root.node == not_found ? parse_place(name) : std::nullopt)
      root = nearest_node(draft, flag, *place);
    if (root.node != not_found &&
        root.distance <= std::max(options.reach_or_default(), options.snap)) {
      roots.push_back(root);
    } else if (options.by.empty() && root.node == not_found) {
      fail({.ids = {name}}, "{}: there is no node {} in {}{}", options.spelt("root"), quote(name),
           draft.main.layer->name(), draft.index.suggest(name));
    } else if (options.by.empty()) {
      fail({.ids = {name}},
           "{}: no node is within {} of {} (see {}); x, or the longitude, comes first",
           options.spelt("root"), options.reach_or_default(), printable(name),
           options.spelt("reach"));
    }
  }
  return roots;
}

}  // namespace

std::optional<Point> parse_place(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return std::nullopt;
  const Point place{coordinate(text.substr(0, comma)), coordinate(text.substr(comma + 1))};
  const bool sane =
      std::abs(place.x) <= limits::coordinate && std::abs(place.y) <= limits::coordinate;
  return sane ? std::optional(place) : std::nullopt;
}

void find_roots(Draft& draft) {
  const Options& options = draft.options;
  const std::vector<Root> candidates = candidate_roots(draft);
  if (candidates.empty()) fail(draft.main.whole(), "no {} is in this area", options.spelt("root"));
  // An area takes a place that is off it only if none is nearer: the others are its neighbours'.
  double farthest = INFINITY;
  for (const Root& root : candidates) {
    if (!options.by.empty()) farthest = std::min(farthest, std::max(root.distance, options.snap));
  }
  std::vector<Node>& roots = draft.area.roots;
  for (const Root& root : candidates) {
    if (root.distance > farthest) continue;
    roots.push_back(root.node);
    draft.named.roots.used[root.flag] = true;
    if (root.distance <= options.snap) continue;
    draft.notes.note({}, "the root is {}, which is {}{} from {}",
                     quote(draft.index.ids()[root.node].text()), root.distance,
                     draft.area.metric()->in_metres() ? " m" : "",
                     printable(options.roots[root.flag]));
  }
  std::sort(roots.begin(), roots.end());
  roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
}

}  // namespace prunus::assemble

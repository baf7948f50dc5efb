// The roots of an edge table, which --root gives by id or by place.
#include <algorithm>

#include "io/limits.hpp"
#include "io/network/assembly.hpp"
#include "io/table/decimal.hpp"

namespace prunus::io {
namespace {

/// The node that one --root stands for.
struct Root {
  std::size_t flag;
  Node node = not_found;
  /// From the place that was given; 0 for an id.
  double distance = INFINITY;
};

Root nearest_node(Assembly& assembly, std::size_t flag, Point place) {
  Network& network = assembly.network;
  // Just enough of the network to ask it for positions.
  const auto origin = [](const Origin& records) {
    return Origin{records.sheet, records.size, detail::buffer_of<Node>(records.rows)};
  };
  network.main = origin(assembly.main);
  network.loads = origin(assembly.loads);
  network.ids.resize(assembly.index.size());
  if (assembly.loads.size > 0) assembly.match_loads();
  Root nearest{flag};
  const std::optional<Metric> metric = network.metric();
  if (!metric) return nearest;
  const std::vector<Point> positions = network.positions();
  for (std::size_t node = 0; node < positions.size(); ++node) {
    if (!positions[node].known()) continue;
    const double distance = metric->distance(place, positions[node]);
    if (distance < nearest.distance) nearest = {flag, static_cast<Node>(node), distance};
  }
  return nearest;
}

/// Those that are in this area, or within reach of it.
std::vector<Root> candidate_roots(Assembly& assembly) {
  const InputOptions& options = assembly.options;
  std::vector<Root> roots;
  for (std::size_t flag = 0; flag < options.roots.size(); ++flag) {
    const std::string& name = options.roots[flag];
    Root root{flag, assembly.index.find_reference(name), 0};
    if (const auto place = root.node == not_found ? parse_place(name) : std::nullopt)
      root = nearest_node(assembly, flag, *place);
    if (root.node != not_found &&
        root.distance <= std::max(options.reach_or_default(), options.snap)) {
      roots.push_back(root);
    } else if (options.by.empty() && root.node == not_found) {
      fail("--root: there is no node {} in {}{}", quote(name), assembly.main.sheet->file(),
           assembly.index.suggest(name));
    } else if (options.by.empty()) {
      fail("--root: no node is within {:g} of {} (see --reach); x, or the longitude, comes first",
           options.reach_or_default(), printable(name));
    }
  }
  return roots;
}

}  // namespace

std::optional<Point> parse_place(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return std::nullopt;
  const auto x = parse_decimal(trimmed(text.substr(0, comma)), '.');
  const auto y = parse_decimal(trimmed(text.substr(comma + 1)), '.');
  if (!x || !y) return std::nullopt;
  const Point place{x->to_double(), y->to_double()};
  const bool sane =
      std::abs(place.x) <= limits::coordinate && std::abs(place.y) <= limits::coordinate;
  return sane ? std::optional(place) : std::nullopt;
}

void find_roots(Assembly& assembly) {
  const InputOptions& options = assembly.options;
  const std::vector<Root> candidates = candidate_roots(assembly);
  if (candidates.empty()) fail("{}: no --root is in this area", assembly.main.sheet->file());
  // An area takes a place that is off it only if none is nearer: the others are its neighbours'.
  double farthest = INFINITY;
  for (const Root& root : candidates) {
    if (!options.by.empty()) farthest = std::min(farthest, std::max(root.distance, options.snap));
  }
  std::vector<Node>& roots = assembly.network.roots;
  for (const Root& root : candidates) {
    if (root.distance > farthest) continue;
    roots.push_back(root.node);
    assembly.flagged.roots.used[root.flag] = true;
    if (root.distance <= options.snap) continue;
    assembly.notes.note("the root is {}, which is {:.4g}{} from {}",
                        quote(assembly.index.ids()[root.node].text()), root.distance,
                        assembly.network.metric()->degrees ? " m" : "",
                        printable(options.roots[root.flag]));
  }
  std::sort(roots.begin(), roots.end());
  roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
}

}  // namespace prunus::io

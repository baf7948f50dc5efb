// A table with a row for each edge, in either direction.
#include <algorithm>
#include <tuple>

#include "io/limits.hpp"
#include "io/network/assembly.hpp"
#include "io/network/rules.hpp"
#include "io/network/spanning.hpp"
#include "io/table/decimal.hpp"

namespace prunus::io {
namespace {

/// Where one column is all "7.0" and the other is not, they are meant to match.
void match_integer_ends(Cells& from, Cells& to) {
  const auto all_floats = [](const Cells& cells) {
    return std::none_of(cells.begin(), cells.end(),
                        [](Cell cell) { return integer_part(cell.text()).empty(); });
  };
  const auto any_float = [](const Cells& cells) {
    return std::any_of(cells.begin(), cells.end(),
                       [](Cell cell) { return !integer_part(cell.text()).empty(); });
  };
  for (const auto& [floats, other] : {std::pair(&from, &to), {&to, &from}}) {
    if (!all_floats(*floats) || any_float(*other)) continue;
    for (Cell& cell : *floats) cell = Cell(integer_part(cell.text()));
  }
}

void number_ends(Assembly& assembly) {
  Records& records = assembly.main;
  records.check_filled(records.from, Role::from);
  records.check_filled(records.to, Role::to);
  match_integer_ends(records.from, records.to);
  Cells ends(2 * records.size);
  for (std::size_t i = 0; i < records.size; ++i)
    ends[2 * i] = records.from[i], ends[2 * i + 1] = records.to[i];
  records.from = Cells();
  records.to = Cells();
  const Buffer<Node> nodes = assembly.index.intern(ends, records.size + 1);
  Buffer<Edge>& edges = assembly.network.edges;
  edges.resize(records.size);
  for (std::size_t i = 0; i < records.size; ++i) edges[i] = {nodes[2 * i], nodes[2 * i + 1]};
}

/// The node nearest to a place that --root gives, or not_found if none is within reach.
Node nearest_node(Assembly& assembly, Point place, const std::string& text) {
  Network& network = assembly.network;
  // Just enough of the network to ask it for positions.
  const auto origin = [](const Origin& records) {
    return Origin{records.sheet, records.size, detail::buffer_of<Node>(records.rows)};
  };
  network.main = origin(assembly.main);
  network.loads = origin(assembly.loads);
  network.ids.resize(assembly.index.size());
  if (assembly.loads.size > 0) assembly.match_loads();
  const std::optional<Metric> metric = network.metric();
  if (!metric) return not_found;
  const std::vector<Point> positions = network.positions();
  Node nearest = not_found;
  double least = INFINITY;
  for (std::size_t node = 0; node < positions.size(); ++node) {
    const double distance =
        positions[node].known() ? metric->distance(place, positions[node]) : least;
    if (distance < least) least = distance, nearest = static_cast<Node>(node);
  }
  const InputOptions& options = assembly.options;
  if (least > std::max(options.reach_or_default(), options.snap)) {
    if (!options.by.empty()) return not_found;
    fail("--root: no node is within {:g} of {} (see --reach); x, or the longitude, comes first",
         options.reach_or_default(), printable(text));
  }
  if (least > options.snap) {
    assembly.notes.note("the root is {}, which is {:.4g}{} from {}",
                        quote(assembly.index.ids()[nearest].text()), least,
                        metric->degrees ? " m" : "", printable(text));
  }
  return nearest;
}

void find_roots(Assembly& assembly) {
  NamedIds& names = assembly.flagged.roots;
  const std::string& file = assembly.main.sheet->file();
  std::vector<Node>& roots = assembly.network.roots;
  for (std::size_t i = 0; i < names.ids.size(); ++i) {
    const std::string& name = names.ids[i];
    Node node = assembly.index.find_reference(name);
    if (const auto place = node == not_found ? parse_place(name) : std::nullopt) {
      node = nearest_node(assembly, *place, name);
    }
    if (node != not_found) {
      roots.push_back(node);
      names.used[i] = true;
    } else if (assembly.options.by.empty()) {
      fail("--root: there is no node {} in {}{}", quote(name), file, assembly.index.suggest(name));
    }
  }
  if (roots.empty()) fail("{}: no --root is in this area", file);
  std::sort(roots.begin(), roots.end());
  roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
}

/// Gives the nodes that a root reaches the lowest numbers, keeping their order.
void put_reached_first(Assembly& assembly) {
  Network& network = assembly.network;
  const std::span<const Cell> ids = assembly.index.ids();
  const std::vector<bool> reached = reached_nodes(ids.size(), network.edges, network.roots);
  network.reached = std::count(reached.begin(), reached.end(), true);
  if (network.reached == ids.size()) return;
  Buffer<Node> number(ids.size());
  Cells sorted(ids.size());
  Node next[2] = {static_cast<Node>(network.reached), 0};
  for (std::size_t node = 0; node < ids.size(); ++node) {
    number[node] = next[reached[node]]++;
    sorted[number[node]] = ids[node];
  }
  for (Edge& edge : network.edges) edge = {number[edge.from], number[edge.to]};
  for (Node& root : network.roots) root = number[root];
  assembly.index.assign(std::move(sorted));
  network.node_of_load.clear();
}

/// Leaves out self-loops, and of the edges between two nodes all but the best.
std::vector<Node> distinct_edges(Assembly& assembly) {
  const Network& network = assembly.network;
  const Records& records = assembly.main;
  std::vector<std::pair<std::uint64_t, Node>> keyed;
  std::vector<Node> self_loops;
  for (Node i = 0; i < static_cast<Node>(network.edges.size()); ++i) {
    const auto [low, high] = std::minmax(network.edges[i].from, network.edges[i].to);
    if (low == high) {
      self_loops.push_back(i);
    } else if (low < static_cast<Node>(network.reached)) {
      keyed.emplace_back(static_cast<std::uint64_t>(low) << 32 | static_cast<std::uint64_t>(high),
                         i);
    }
  }
  std::sort(keyed.begin(), keyed.end());
  const auto merit = [&](Node edge) {
    return std::tuple(network.edge_rules.empty() ? Rule::none : network.edge_rules[edge],
                      network.edge_costs ? (*network.edge_costs)[edge] : Number(),
                      network.edge_profits ? -(*network.edge_profits)[edge] : Number());
  };
  std::vector<Node> kept;
  auto first_repeat = static_cast<Node>(network.edges.size());
  for (std::size_t i = 0; i < keyed.size(); ++i) {
    const Node edge = keyed[i].second;
    if (i == 0 || keyed[i].first != keyed[i - 1].first) {
      kept.push_back(edge);
      continue;
    }
    first_repeat = std::min(first_repeat, edge);
    if (merit(edge) < merit(kept.back())) kept.back() = edge;
  }
  if (!self_loops.empty()) {
    assembly.notes.note("{}: {} from a node to itself left out", records.where(self_loops.front()),
                        counted(self_loops.size(), "edge"));
  }
  if (kept.size() < keyed.size()) {
    assembly.notes.note("{}: {} left out; between two nodes the cheapest is kept",
                        records.where(first_repeat),
                        counted(keyed.size() - kept.size(), "repeated edge"));
  }
  std::sort(kept.begin(), kept.end());
  return kept;
}

/// Most tables are a tree as they stand, which takes no sorting and no lists of neighbours to see.
bool try_as_tree(Network& network, std::size_t nodes) {
  if (network.edges.size() + network.roots.size() != nodes) return false;
  try {
    network.layout =
        std::make_shared<const Layout>(detail::orient(nodes, network.edges, network.roots));
  } catch (const InvalidInput&) {
    return false;
  }
  network.reached = nodes;
  return true;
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

void read_edge_table(Assembly& assembly) {
  Network& network = assembly.network;
  const Records& records = assembly.main;
  if (records.profit) network.edge_profits = records.profit->values;
  if (records.cost) network.edge_costs = records.cost->values;
  network.edge_rules = read_rules(records);
  number_ends(assembly);
  find_roots(assembly);
  if (try_as_tree(network, assembly.index.size())) return;

  put_reached_first(assembly);
  network.usable_edges = distinct_edges(assembly);
  network.loops = network.usable_edges.size() + network.roots.size() - network.reached;
  if (network.loops > 0) return;
  network.layout = std::make_shared<const Layout>(spanning_tree(network, Spanning::min_spanning));
  network.usable_edges = {};
}

}  // namespace prunus::io

// A table with a row for each edge, in either direction.
#include <algorithm>
#include <tuple>

#include "io/network/assembly.hpp"
#include "io/network/rules.hpp"
#include "io/network/spanning.hpp"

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
  std::vector<Node> repeats;
  auto first_repeat = static_cast<Node>(network.edges.size());
  for (std::size_t i = 0; i < keyed.size(); ++i) {
    const Node edge = keyed[i].second;
    if (i == 0 || keyed[i].first != keyed[i - 1].first) {
      kept.push_back(edge);
      continue;
    }
    first_repeat = std::min(first_repeat, edge);
    repeats.push_back(edge);
    if (merit(edge) < merit(kept.back())) std::swap(kept.back(), repeats.back());
  }
  const auto tell = [&](std::span<const Node> edges, Node first, const std::string& text) {
    const Number profit = network.profit_on(edges) * assembly.options.profit_scale;
    if (profit == 0) return assembly.notes.note("{}: {}", records.where(first), text);
    assembly.notes.warn("{}: {}, so a profit of {} is in no plan", records.where(first), text,
                        profit.to_string());
  };
  if (!self_loops.empty()) {
    tell(self_loops, self_loops.front(),
         counted(self_loops.size(), "edge") + " from a node to itself left out");
  }
  if (!repeats.empty()) {
    tell(repeats, first_repeat,
         counted(repeats.size(), "repeated edge") +
             " left out; between two nodes the cheapest is kept");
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

void read_edge_table(Assembly& assembly) {
  Network& network = assembly.network;
  const Records& records = assembly.main;
  if (records.profit) network.edge_profits = records.profit->values;
  if (records.cost) network.edge_costs = records.cost->values;
  network.edge_rules = read_rules(records);
  network.optional_roots = assembly.options.tree.optional_roots;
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

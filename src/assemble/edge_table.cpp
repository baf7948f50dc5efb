// A table with a row for each edge, in either direction.
#include <algorithm>
#include <tuple>

#include "assemble/constraint_words.hpp"
#include "assemble/draft.hpp"
#include "assemble/spanning.hpp"
#include "prunus/route.hpp"

namespace prunus::assemble {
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

void number_ends(Draft& draft) {
  Records& records = draft.main;
  records.check_filled(records.from, Role::from);
  records.check_filled(records.to, Role::to);
  match_integer_ends(records.from, records.to);
  Cells ends(2 * records.size);
  for (std::size_t i = 0; i < records.size; ++i)
    ends[2 * i] = records.from[i], ends[2 * i + 1] = records.to[i];
  records.from = Cells();
  records.to = Cells();
  const Buffer<Node> nodes = draft.index.intern(ends, records.size + 1);
  Buffer<Edge>& edges = draft.area.edges;
  edges.resize(records.size);
  for (std::size_t i = 0; i < records.size; ++i) edges[i] = {nodes[2 * i], nodes[2 * i + 1]};
}

/// Gives the nodes that a root reaches the lowest numbers, keeping their order.
void put_reached_first(Draft& draft) {
  Area& area = draft.area;
  const std::span<const Cell> ids = draft.index.ids();
  const std::vector<bool> reached = reached_nodes(ids.size(), area.edges, area.roots);
  area.reached = std::count(reached.begin(), reached.end(), true);
  if (area.reached == ids.size()) return;
  Buffer<Node> number(ids.size());
  Cells sorted(ids.size());
  Node next[2] = {static_cast<Node>(area.reached), 0};
  for (std::size_t node = 0; node < ids.size(); ++node) {
    number[node] = next[reached[node]]++;
    sorted[number[node]] = ids[node];
  }
  for (Edge& edge : area.edges) edge = {number[edge.from], number[edge.to]};
  for (Node& root : area.roots) root = number[root];
  draft.index.assign(std::move(sorted));
  area.node_of_load.clear();
}

/// Leaves out self-loops, and of the edges between two nodes all but the best.
std::vector<Node> distinct_edges(Draft& draft) {
  const Area& area = draft.area;
  const Records& records = draft.main;
  std::vector<std::pair<std::uint64_t, Node>> keyed;
  std::vector<Node> self_loops;
  for (Node i = 0; i < static_cast<Node>(area.edges.size()); ++i) {
    const auto [low, high] = std::minmax(area.edges[i].from, area.edges[i].to);
    if (low == high) {
      self_loops.push_back(i);
    } else if (low < static_cast<Node>(area.reached)) {
      keyed.emplace_back(static_cast<std::uint64_t>(low) << 32 | static_cast<std::uint64_t>(high),
                         i);
    }
  }
  std::sort(keyed.begin(), keyed.end());
  const auto merit = [&](Node edge) {
    return std::tuple(area.edge_rules.empty() ? Rule::none : area.edge_rules[edge],
                      area.edge_costs ? (*area.edge_costs)[edge] : Number(),
                      area.edge_profits ? -(*area.edge_profits)[edge] : Number());
  };
  std::vector<Node> kept;
  std::vector<Node> repeats;
  auto first_repeat = static_cast<Node>(area.edges.size());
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
    const Number profit = area.profit_on(edges) * draft.options.profit_scale;
    if (profit == 0) return draft.notes.note(records.at(first), "{}", text);
    draft.notes.warn(records.at(first), "{}, so a profit of {} is in no plan", text,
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
bool try_as_tree(Area& area, std::size_t nodes) {
  if (area.edges.size() + area.roots.size() != nodes) return false;
  try {
    area.orientation =
        std::make_shared<const Orientation>(detail::orient(nodes, area.edges, area.roots));
  } catch (const InvalidInput&) {
    return false;
  }
  area.reached = nodes;
  return true;
}

}  // namespace

void read_edge_table(Draft& draft) {
  Area& area = draft.area;
  const Records& records = draft.main;
  if (records.profit) area.edge_profits = records.profit->values;
  if (records.cost) area.edge_costs = records.cost->values;
  area.edge_rules = read_rules(records);
  area.optional_roots = draft.options.tree.optional_roots;
  number_ends(draft);
  if (draft.options.any_root) {
    area.reached = draft.index.size();
  } else {
    find_roots(draft);
    if (try_as_tree(area, draft.index.size())) return;
    put_reached_first(draft);
  }
  area.usable_edges = distinct_edges(draft);
  area.loops = area.usable_edges.size() + area.roots.size() - area.reached;
}

void find_only_tree(Area& area, const Options& options) {
  if (area.orientation || options.any_root) return;
  try {
    const Network network = build_network(area, options);
    if (network.loops() > 0) {
      area.network = network;
      return;
    }
    const prunus::Route route = spanning_route(network, Routing::min_spanning);
    area.orientation = std::make_shared<const Orientation>(
        Orientation{detail::buffer_of<Node>(route.parents().first(area.reached)),
                    detail::buffer_of<Node>(route.edges().first(area.reached))});
  } catch (const Error&) {
    return;  // build_network throws it again, to a caller who has the area to name its nodes by
  }
}

}  // namespace prunus::assemble

// Dijkstra's and Prim's algorithms are one loop, which differs only in the key of an arc.
#include "assemble/spanning.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <tuple>

#include "core/door.hpp"

namespace prunus::assemble {
namespace {

using detail::Int128;

/// No arc is taken while one of an earlier tier is waiting.
enum class Tier : std::uint8_t { stated, fixed, selected, ordinary, forbidden, contradicted };

struct Arc {
  Tier tier;
  Int128 key;
  Node edge;
  Node to;

  bool operator<(const Arc& other) const {  // reversed, for std::priority_queue
    return std::tie(tier, key, edge, to) > std::tie(other.tier, other.key, other.edge, other.to);
  }
};

/// Each node's usable edges.
class Neighbours {
 public:
  explicit Neighbours(const Area& area)
      : starts_(area.reached + 2, 0), edges_(2 * area.usable_edges.size()) {
    for (const Node edge : area.usable_edges) {
      ++starts_[area.edges[edge].from + 2];
      ++starts_[area.edges[edge].to + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const Node edge : area.usable_edges) {
      edges_[starts_[area.edges[edge].from + 1]++] = edge;
      edges_[starts_[area.edges[edge].to + 1]++] = edge;
    }
  }

  std::span<const Node> of(Node node) const {
    return std::span(edges_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

 private:
  std::vector<std::size_t> starts_;
  Buffer<Node> edges_;
};

class Growth {
 public:
  Growth(const Area& area, Spanning kind, const Route& route)
      : area_(area),
        kind_(kind),
        route_(route),
        neighbours_(area),
        rules_(area.reached, Rule::none),
        distances_(area.reached, 0),
        settled_(area.reached, false),
        offers_(area.reached, {Tier::contradicted, 0, -1, 0}) {
    std::vector<Column> parts;
    if (area.edge_costs) parts.push_back(*area.edge_costs);
    if (area.edge_costs && area.costs) parts.push_back(*area.costs);
    if (!parts.empty()) costs_ = detail::concatenate(parts);
    for (const Node root : area.roots) {
      rules_[root] = Rule::existing;
      // A root that a plan may leave out is part of what a path from it costs.
      if (area.optional_roots && costs_ && kind == Spanning::shortest_path)
        distances_[root] = std::max<Int128>(0, cost(area.edges.size() + root));
    }
    for (const Node node : area.constraints.existing)
      rules_[node] = Rule::existing, distances_[node] = 0;
    for (const Node node : area.constraints.forbidden) rules_[node] = Rule::forbidden;
  }

  Orientation run() {
    Orientation layout{Buffer<Node>(area_.reached), Buffer<Node>(area_.reached)};
    for (const Node root : area_.roots) {
      settled_[root] = true;
      layout.parent[root] = layout.edge[root] = no_parent;
    }
    for (const Node root : area_.roots) offer_arcs(root);
    while (!waiting_.empty()) {
      const Arc arc = waiting_.top();
      waiting_.pop();
      if (settled_[arc.to]) continue;
      settled_[arc.to] = true;
      layout.parent[arc.to] = other_end(arc.edge, arc.to);
      layout.edge[arc.to] = arc.edge;
      if (kind_ == Spanning::shortest_path) distances_[arc.to] = arc.key;
      offer_arcs(arc.to);
    }
    return layout;
  }

 private:
  Node other_end(Node edge, Node node) const {
    return area_.edges[edge].from ^ area_.edges[edge].to ^ node;
  }

  Rule edge_rule(Node edge) const {
    return area_.edge_rules.empty() ? Rule::none : area_.edge_rules[edge];
  }

  Int128 cost(std::size_t position) const {
    return std::visit(
        [&](const auto& integers) -> Int128 {
          return position < integers.size() ? integers[position] : 0;
        },
        detail::Access::data(*costs_).integers);
  }

  Int128 key(Node from, Node edge, Node to) const {
    const bool built = edge_rule(edge) == Rule::existing ||
                       (rules_[from] == Rule::existing && rules_[to] == Rule::existing);
    if (built || !costs_) return distances_[from] + !built;
    if (kind_ == Spanning::min_spanning) return cost(edge);
    // Dijkstra's algorithm cannot take a negative length.
    return distances_[from] + std::max<Int128>(0, cost(edge) + cost(area_.edges.size() + to));
  }

  Tier tier(Node from, Node edge, Node to) const {
    if (!route_.parents.empty() && route_.parents[to] >= 0) {
      return route_.parents[to] == from ? Tier::stated : Tier::contradicted;
    }
    const Rule rule = edge_rule(edge);
    if (rule == Rule::forbidden || rules_[from] == Rule::forbidden || rules_[to] == Rule::forbidden)
      return Tier::forbidden;
    if (!route_.selected.empty() && route_.selected[to] != 0 && route_.selected[from] == 0) {
      return Tier::forbidden;  // the last resort, since it leaves the plan in pieces
    }
    if (rule != Rule::none || (rules_[from] == Rule::existing && rules_[to] == Rule::existing)) {
      return Tier::fixed;
    }
    return !route_.selected.empty() && route_.selected[to] != 0 ? Tier::selected : Tier::ordinary;
  }

  void offer_arcs(Node from) {
    for (const Node edge : neighbours_.of(from)) {
      const Node to = other_end(edge, from);
      if (settled_[to]) continue;
      const Arc arc{tier(from, edge, to), key(from, edge, to), edge, to};
      if (offers_[to].edge >= 0 && arc < offers_[to]) continue;
      waiting_.push(offers_[to] = arc);
    }
  }

  const Area& area_;
  Spanning kind_;
  Route route_;
  Neighbours neighbours_;
  std::optional<Column> costs_;  // of the edges and then the nodes, on one scale
  std::vector<Rule> rules_;
  std::vector<Int128> distances_;
  std::vector<bool> settled_;
  std::vector<Arc> offers_;  // the best so far to each node
  std::priority_queue<Arc> waiting_;
};

}  // namespace

Orientation spanning_tree(const Area& area, Spanning kind, const Route& route) {
  return Growth(area, kind, route).run();
}

Node edge_closing_loop(const Area& area, const Orientation& layout) {
  return *std::find_if(area.usable_edges.begin(), area.usable_edges.end(), [&](Node edge) {
    return layout.edge[area.edges[edge].from] != edge && layout.edge[area.edges[edge].to] != edge;
  });
}

std::vector<bool> reached_nodes(std::size_t nodes, std::span<const Edge> edges,
                                std::span<const Node> roots) {
  std::vector<Node> leader(nodes);
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](Node node) {
    while (leader[node] != node) node = leader[node] = leader[leader[node]];
    return node;
  };
  const auto join = [&](Node a, Node b) {
    a = find(a), b = find(b);
    leader[std::max(a, b)] = std::min(a, b);
  };
  for (const Edge edge : edges) join(edge.from, edge.to);
  for (const Node root : roots) join(root, roots.front());
  std::vector<bool> reached(nodes);
  for (std::size_t node = 0; node < nodes; ++node) {
    reached[node] = find(static_cast<Node>(node)) == find(roots.front());
  }
  return reached;
}

}  // namespace prunus::assemble

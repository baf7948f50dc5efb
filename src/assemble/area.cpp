#include "assemble/area.hpp"

#include <numeric>

#include "assemble/constraint_words.hpp"
#include "core/door.hpp"

namespace prunus::assemble {
namespace {

Column constant(std::size_t size, std::int64_t value) {
  Buffer<std::int64_t> values(size);
  std::fill(values.begin(), values.end(), value);
  return detail::make_column(std::move(values), 1);
}

/// Each node's own amount and that of the edge to its parent.
Column combine(const std::optional<Column>& of_nodes, const std::optional<Column>& of_edges,
               const Orientation& layout) {
  if (!of_edges) return of_nodes ? *of_nodes : constant(layout.parent.size(), 0);
  const Column inherited = detail::gather(*of_edges, layout.edge);
  return of_nodes ? detail::add(*of_nodes, inherited) : inherited;
}

/// With zeros for the values that it lacks.
Column padded(const std::optional<Column>& column, std::size_t size) {
  if (!column) return constant(size, 0);
  if (column->size() == size) return *column;
  std::vector<Node> positions(size, -1);
  std::iota(positions.begin(), positions.begin() + column->size(), 0);
  return detail::gather(*column, positions);
}

Column scaled(const Column& column, const Number& factor) {
  return factor == 1 ? column : column.scaled(factor);
}

}  // namespace

Number Area::profit_on(std::span<const Node> chosen) const {
  return edge_profits ? detail::total(detail::gather(*edge_profits, chosen)) : Number();
}

Node Area::record_of(Node node, const Orientation& tree) const {
  if (!has_edges()) return node;
  return static_cast<std::size_t>(node) < reached ? tree.edge[node] : -1;
}

std::string Area::where(Node node, const Orientation& tree) const {
  const Node record = record_of(node, tree);
  const Node load = load_of_node.empty() ? -1 : load_of_node[node];
  const bool in_main = record >= 0 && main.row(record) >= 0;
  // A solver objects to a cost only for being negative.
  const bool load_is_cause = in_main && has_edges() && costs && (*costs)[node].sign() < 0;
  if (load >= 0 && (!in_main || load_is_cause)) return loads.where(load);
  return in_main ? main.where(record) : main.layer->name();
}

std::span<const Point> Area::shape(std::size_t edge) const {
  if (edge < shapes.size() && !shapes[edge].empty()) return shapes[edge];
  return main.layer->shape(main.row(edge)).points;
}

std::vector<Point> Area::positions() const {
  std::vector<Point> places(ids.size());
  const auto offer = [&](Node node, Point place) {
    if (node >= 0 && !places[node].known()) places[node] = place;
  };
  for (std::size_t load = 0; load < node_of_load.size(); ++load) {
    offer(node_of_load[load], loads.layer->position(loads.row(load)));
  }
  for (std::size_t record = 0; record < main.size; ++record) {
    if (!has_edges()) {
      offer(static_cast<Node>(record), main.layer->position(main.row(record)));
    } else if (const std::span<const Point> line = shape(record); !line.empty()) {
      offer(edges[record].from, line.front());
      offer(edges[record].to, line.back());
    }
  }
  return places;
}

const Metric* Area::metric() const {
  if (main.layer->drawn()) return main.layer->metric();
  if (loads.layer != nullptr && loads.layer->metric()) return loads.layer->metric();
  return has_edges() ? nullptr : main.layer->metric();
}

Tree build_tree(const Area& area, const Orientation& layout, const Options& options) {
  const Column profits = combine(area.profits, area.edge_profits, layout);
  const Column costs =
      options.unit_cost ? constant(area.reached, 1) : combine(area.costs, area.edge_costs, layout);
  const Tree tree =
      detail::make_tree(layout.parent, scaled(profits, options.profit_scale),
                        scaled(costs, options.cost_scale), options.tree, options.workers.run);
  Constraints constraints = area.constraints;
  for (std::size_t node = 0; !area.edge_rules.empty() && node < area.reached; ++node) {
    const Node edge = layout.edge[node];
    if (edge >= 0) constrain(constraints, static_cast<Node>(node), area.edge_rules[edge]);
  }
  const bool free =
      constraints.required.empty() && constraints.forbidden.empty() && constraints.existing.empty();
  return free ? tree : tree.constrained(constraints);
}

Network build_network(const Area& area, const Options& options) {
  if (area.network) return *area.network;
  const std::size_t nodes = area.ids.size();
  const std::size_t edges = area.edges.size();
  NetworkOptions extras{.root_cost = options.tree.root_cost,
                        .optional_roots = options.tree.optional_roots,
                        .one_way = area.one_way};
  if (area.edge_profits) extras.edge_profits = scaled(*area.edge_profits, options.profit_scale);
  if (options.unit_cost) {
    // What an edge serves costs 1 by that edge, so that one that is built by itself is not free.
    Buffer<std::int64_t> ones(nodes, 0);
    for (const Node root : area.roots) ones[root] = 1;
    extras.node_costs = scaled(detail::make_column(std::move(ones), 1), options.cost_scale);
    if (options.any_root) extras.root_cost = extras.root_cost + options.cost_scale;
  } else if (area.costs) {
    extras.node_costs = scaled(padded(area.costs, nodes), options.cost_scale);
  }
  const Column costs = options.unit_cost ? constant(edges, 1) : padded(area.edge_costs, edges);
  Constraints on_edges;
  for (std::size_t edge = 0; edge < area.edge_rules.size(); ++edge)
    constrain(on_edges, static_cast<Node>(edge), area.edge_rules[edge]);
  return Network::from_edges(area.edges, area.roots,
                             scaled(padded(area.profits, nodes), options.profit_scale),
                             scaled(costs, options.cost_scale), extras)
      .constrained(area.constraints, on_edges);
}

}  // namespace prunus::assemble

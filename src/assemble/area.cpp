#include "assemble/area.hpp"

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

}  // namespace prunus::assemble

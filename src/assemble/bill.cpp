#include "assemble/bill.hpp"

#include "assemble/amounts.hpp"

namespace prunus::assemble {

Bill::Bill(const Area& area, const Route* route)
    : area_(area),
      parents_(route != nullptr ? route->parents() : area.orientation->parent),
      edges_(route != nullptr ? route->edges() : area.orientation->edge),
      existing_(area.ids.size(), false),
      alone_(area.edges.size(), false) {
  for (const Node node : area.constraints.existing) existing_[node] = true;
  if (route == nullptr) return;
  for (const Node edge : route->tree_edges().subspan(parents_.size())) alone_[edge] = true;
}

bool Bill::is_built(Node edge) const {
  if (!area_.edge_rules.empty() && assemble::is_built(area_.edge_rules[edge])) return true;
  const auto [from, to] = area_.edges[edge];
  if (existing_[from] == existing_[to]) return existing_[from];
  if (alone_[edge]) return false;
  const auto [there, other] = existing_[from] ? Edge{from, to} : Edge{to, from};
  return edges_[there] == edge || (area_.is_root(other) && parents_[other] == no_parent);
}

Number Bill::node_charge(Node node) const {
  if (!area_.charges || static_cast<std::size_t>(node) >= area_.reached || existing_[node])
    return 0;
  const Node edge = area_.has_edges() ? edges_[node] : -1;
  // A root that is served from another is not built as one.
  const bool waived =
      edge >= 0 && (area_.is_root(node) ||
                    (!area_.edge_rules.empty() && area_.edge_rules[edge] == Rule::existing));
  return waived ? Number() : (*area_.charges)[node];
}

Number Bill::edge_charge(Node edge) const {
  return !area_.edge_charges || is_built(edge) ? Number() : (*area_.edge_charges)[edge];
}

Number Bill::edge_length(Node edge) const {
  return !area_.edge_lengths || is_built(edge) ? Number() : (*area_.edge_lengths)[edge];
}

Tally Bill::tally(const std::function<bool(Node)>& has_node,
                  const std::function<bool(Node)>& has_edge) const {
  Tally result;
  for (std::size_t load = 0; load < area_.customers.size(); ++load) {
    const Node node = area_.node_of_load[load];
    if (!area_.customers[load]) continue;
    ++result.customers;
    result.connected +=
        node >= 0 && static_cast<std::size_t>(node) < area_.reached && has_node(node);
  }
  if (!area_.edge_lengths) return result;
  result.length = sum_where(*area_.edge_lengths, [&](std::size_t edge) {
    return has_edge(static_cast<Node>(edge)) && !is_built(static_cast<Node>(edge));
  });
  return result;
}

}  // namespace prunus::assemble

#include "core/network/forest.hpp"

namespace prunus::detail {

void Forest::settle(Node node, Node by, Int128 distance) {
  const auto add = [&](Node to, Node along) {
    if (std::exchange(settled[to], 1) != 0) return;
    edge[to] = along;
    parent[to] = along < 0 ? no_parent : data_.other_end(along, to);
    distance_[to] = distance;
    order.push_back(to);
  };
  std::size_t next = order.size();
  add(node, by);
  for (; whole_pieces_ && next < order.size(); ++next) {
    const Node from = order[next];
    for (const Node along : data_.edges_at(from)) {
      if (data_.edge_rules[along] == Rule::existing) add(data_.other_end(along, from), along);
    }
  }
}

void Forest::settle_fixed_roots() {
  // Each is a root, even where existing edges lead to it from another.
  for (const Node root : data_.roots) settled[root] |= data_.is_fixed_root(root);
  for (Node root = 0; root < data_.size(); ++root) {
    if (!data_.is_fixed_root(root)) continue;
    settled[root] = 0;
    const bool paid = data_.options.optional_roots && data_.node_rules[root] != Rule::existing;
    settle(root, -1, paid ? std::max<Int128>(0, data_.node_weight(root).cost) : 0);
  }
}

void Forest::span(Routing kind) {
  if (order.empty()) settle_fixed_roots();
  // A root that a plan may leave out is part of what a path from it costs.
  for (const Node root : data_.roots) {
    settle(root, -1, std::max<Int128>(0, data_.node_weight(root).cost));
  }
  if (kind == Routing::min_spanning) {
    for (const Node node : order) distance_[node] = 0;
  }
  offered_ = 0;
  offers_.clear();
  grow(kind, [&](Node from, Node by, Node to) {
    const Rule rule = data_.edge_rules[by];
    if (data_.spare[by] != 0) return Tier::never;
    if (std::max({rule, data_.node_rules[from], data_.node_rules[to]}) == Rule::forbidden) {
      return Tier::forbidden;
    }
    return rule != Rule::none || joins_existing(from, to) ? Tier::fixed : Tier::ordinary;
  });
}

}  // namespace prunus::detail

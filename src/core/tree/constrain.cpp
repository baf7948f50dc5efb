// Constraints as a transformation of the tree.
#include <string>

#include "core/tree/data.hpp"

namespace prunus::detail {
namespace {

template <class T>
Buffer<Fate> fates(const TreeData& source, const View<T>& tree, const Constraints& constraints) {
  Buffer<Fate> fate(tree.size, Fate::keep);
  for (const Node node : constraints.forbidden) fate[source.position[node]] = Fate::drop;
  // Each climb stops where an earlier one passed, so all of them take O(n) together.
  const auto require = [&](Node node) {
    for (Node at = source.position[node]; at >= 0 && fate[at] != Fate::merge_up;
         at = tree.parent[at]) {
      if (fate[at] == Fate::drop) throw_conflict(node, source.nodes_by_position()[at]);
      fate[at] = Fate::merge_up;
    }
  };
  for (const Node node : constraints.required) require(node);
  for (const Node node : constraints.existing) require(node);
  if (!source.options.optional_roots) {
    for (Node node = 0; node < static_cast<Node>(source.position.size()); ++node) {
      const Node at = source.position[node];
      if (at == 0 || (source.nodes_in_root == 0 && tree.parent[at] == 0)) require(node);
    }
  }
  if (source.hub) {
    Node root = 2;
    while (root < tree.size && fate[root] == Fate::drop) root = tree.end[root];
    if (root == tree.size) fate[1] = Fate::drop;
  }
  return fate;
}

template <class T>
void merge_and_drop(TreeData& data, const TreeData& source, const View<T>& tree) {
  const Buffer<Fate> fate = fates(source, tree, data.constraints);
  Contraction<T> small = contract(tree, [&](Node at) { return fate[at]; });
  std::vector<bool> deducted(tree.size);
  for (const Node node : data.constraints.existing) {
    const Node at = source.position[node];
    if (!deducted[at]) small.layout.add(0, Pair<T>{} - source.own_weight(tree, at));
    deducted[at] = true;
  }
  data.position.resize(source.position.size());
  for (std::size_t node = 0; node < data.position.size(); ++node) {
    data.position[node] = small.position[source.position[node]];
    data.nodes_in_root += data.position[node] == 0;
  }
  data.hub = source.hub && fate[1] == Fate::keep;
  data.negative_cost = any_negative(small.layout.cost);
  data.layout = std::move(small.layout);
}

}  // namespace

void throw_conflict(Node wanted, Node forbidden) {
  throw NoAnswer(Cause::conflict,
                 "node " + std::to_string(wanted) + " must be in every plan, but that needs " +
                     "the forbidden node " + std::to_string(forbidden),
                 {wanted, forbidden});
}

Tree constrain(const Tree& source, Constraints constraints) {
  const TreeData& from = Access::data(source);
  TreeData data;
  data.scale = from.scale;
  data.profit_rounding = from.profit_rounding;
  data.cost_rounding = from.cost_rounding;
  data.magnitude = from.magnitude;
  data.options = from.options;
  data.constraints = std::move(constraints);
  data.source = source;
  std::visit([&](const auto& layout) { merge_and_drop(data, from, layout.view()); }, from.layout);
  return Access::wrap<Tree>(std::move(data));
}

}  // namespace prunus::detail

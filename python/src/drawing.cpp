#include "drawing.hpp"

#include <algorithm>

#include "core/door.hpp"

namespace prunus::python {

std::vector<double> drawing(std::span<const Node> parents) {
  const detail::Order ranks = detail::order_of(detail::buffer_of<Node>(parents));
  const detail::Preorder order = detail::preorder(ranks.parent, 1);
  const std::size_t size = order.parent.size();
  std::vector<Node> leaves(size);
  for (std::size_t at = size - 1; at > 0; --at) {
    leaves[at] = std::max(leaves[at], 1);
    leaves[order.parent[at]] += leaves[at];
  }
  std::vector<Node> depth(size, -1);
  std::vector<Node> next_leaf(size);
  std::vector<double> x(size);
  for (std::size_t at = 1; at < size; ++at) {
    const Node above = order.parent[at];
    depth[at] = depth[above] + 1;
    next_leaf[at] = next_leaf[above];
    next_leaf[above] += leaves[at];
    x[at] = next_leaf[at] + (leaves[at] - 1) / 2.0;
  }
  std::vector<double> places;
  for (const Node at : ranks.by_node(order.position)) {
    places.push_back(x[at]);
    places.push_back(-depth[at]);
  }
  return places;
}

}  // namespace prunus::python

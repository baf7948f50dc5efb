// Peels leaves. A node keeps only its degree and the exclusive or of its neighbours and of its
// edges, which name the one that is left when the degree is 1.
#include "core/tree/orient.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "core/tree/data.hpp"

namespace prunus::detail {
namespace {

struct Links {
  Node degree;
  Node neighbours;
  Node edges;

  void toggle(Node neighbour, Node edge, Node change) {
    degree += change;
    neighbours ^= neighbour;
    edges ^= edge;
  }
};

/// Peeling has left only roots, cycles, and the paths between them, in which each node other than a
/// root has two edges or more. So a walk from a root that never turns back finds a fault.
[[noreturn]] void throw_cycle(std::span<const Edge> edges, const std::vector<bool>& is_root,
                              const Buffer<Links>& links, Node start) {
  std::vector<std::vector<Node>> around(links.size());
  for (std::size_t e = 0; e < edges.size(); ++e) {
    if (links[edges[e].from].degree == 0 || links[edges[e].to].degree == 0) continue;
    around[edges[e].from].push_back(static_cast<Node>(e));
    around[edges[e].to].push_back(static_cast<Node>(e));
  }
  std::vector<Node> walk;
  std::vector<bool> seen(links.size());
  Node node = start;
  for (Node edge = -1; !seen[node] && (walk.empty() || !is_root[node]);) {
    seen[node] = true;
    walk.push_back(node);
    edge = around[node][around[node][0] == edge ? 1 : 0];
    node ^= edges[edge].from ^ edges[edge].to;
  }
  const std::string name = std::to_string(node);
  if (seen[node]) {
    walk.erase(walk.begin(), std::find(walk.begin(), walk.end(), node));
    throw InvalidInput(Cause::cycle, "the edges form a cycle through node " + name, walk);
  }
  walk.push_back(node);
  throw InvalidInput(Cause::cycle, "edges join node " + std::to_string(start) + " to root " + name,
                     walk);
}

/// The nodes in pieces with no root, given that no edges are left but those peeled.
[[noreturn]] void throw_unreachable(const Orientation& forest, const Buffer<Node>& peeled,
                                    std::vector<bool> reached) {
  for (std::size_t k = peeled.size(); k-- > 0;)
    reached[peeled[k]] = reached[forest.parent[peeled[k]]];
  std::vector<Node> nodes;
  for (std::size_t node = 0; node < reached.size(); ++node) {
    if (!reached[node]) nodes.push_back(static_cast<Node>(node));
  }
  throw InvalidInput(Cause::unreachable,
                     "no root reaches node " + std::to_string(nodes[0]) + " (" +
                         std::to_string(nodes.size()) + " such nodes)",
                     nodes);
}

}  // namespace

Orientation orient(std::size_t nodes, std::span<const Edge> edges, std::span<const Node> roots) {
  if (roots.empty()) throw InvalidInput(Cause::bad_argument, "a tree needs a root");
  if (std::max(nodes, edges.size()) > max_nodes / 2) {
    throw InvalidInput(Cause::bad_argument, "a tree from edges has at most 10^9 nodes and edges");
  }
  std::vector<bool> is_root(nodes);
  for (const Node root : roots) {
    check_node(root, nodes);
    is_root[root] = true;
  }
  Buffer<Links> links(nodes, Links{});
  for (Node e = 0; e < static_cast<Node>(edges.size()); ++e) {
    const auto [from, to] = edges[e];
    if (std::min(from, to) < 0 || std::max(from, to) >= static_cast<Node>(nodes)) {
      throw InvalidInput(Cause::bad_value, "an end of edge " + std::to_string(e) + " is no node",
                         {e});
    }
    links[from].toggle(to, e, 1);
    links[to].toggle(from, e, 1);
  }

  Orientation forest{Buffer<Node>(nodes, no_parent), Buffer<Node>(nodes, -1)};
  Buffer<Node> peeled;
  peeled.reserve(nodes);
  for (Node node = 0; node < static_cast<Node>(nodes); ++node) {
    if (links[node].degree == 1 && !is_root[node]) peeled.push_back(node);
  }
  std::size_t kept = 0;
  for (std::size_t next = 0; next < peeled.size(); ++next) {
    const Node leaf = peeled[next];
    if (links[leaf].degree == 0) continue;  // the last node of a piece with no root
    const Node above = forest.parent[leaf] = links[leaf].neighbours;
    forest.edge[leaf] = links[leaf].edges;
    links[leaf].degree = 0;
    links[above].toggle(leaf, forest.edge[leaf], -1);
    peeled[kept++] = leaf;
    if (links[above].degree == 1 && !is_root[above]) peeled.push_back(above);
  }
  peeled.resize(kept);

  if (kept < edges.size()) {
    const auto left = [&](Node node) { return links[node].degree > 0; };
    const auto root = std::find_if(roots.begin(), roots.end(), left);
    Node start = root == roots.end() ? 0 : *root;
    while (!left(start)) ++start;
    throw_cycle(edges, is_root, links, start);
  }
  if (kept + std::count(is_root.begin(), is_root.end(), true) < nodes) {
    throw_unreachable(forest, peeled, is_root);
  }
  return forest;
}

}  // namespace prunus::detail

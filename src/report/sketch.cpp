// A sample is every k-th node in preorder, with the roots and forks above them. A tree has fewer
// forks than leaves, so that is at most twice the nodes picked. A run of nodes between two drawn
// ones becomes one line.
#include "report/sketch.hpp"

#include <algorithm>
#include <utility>

namespace prunus::report {
namespace {

constexpr Node none = -1;

std::vector<Node> preorder(const std::vector<Node>& parents) {
  std::vector<Node> first_child(parents.size(), none);
  std::vector<Node> next_sibling(parents.size());
  Node first_root = none;
  for (Node node = static_cast<Node>(parents.size()); node-- > 0;) {
    if (parents[node] == unreached) continue;
    Node& first = parents[node] == no_parent ? first_root : first_child[parents[node]];
    next_sibling[node] = std::exchange(first, node);
  }
  std::vector<Node> order;
  order.reserve(parents.size());
  for (std::vector<Node> waiting(first_root == none ? 0 : 1, first_root); !waiting.empty();) {
    const Node node = waiting.back();
    waiting.pop_back();
    order.push_back(node);
    if (next_sibling[node] != none) waiting.push_back(next_sibling[node]);
    if (first_child[node] != none) waiting.push_back(first_child[node]);
  }
  return order;
}

/// For each node, itself if it is drawn, else the topmost drawn node below it, if any.
std::vector<Node> drawn_at_or_below(const std::vector<Node>& parents,
                                    const std::vector<Node>& order, std::size_t stride) {
  std::vector<Node> drawn(parents.size(), none);
  for (std::size_t position = order.size(); position-- > 0;) {
    const Node node = order[position];
    const Node parent = parents[node];
    if (position % stride == 0 || (parent == no_parent && drawn[node] != none)) drawn[node] = node;
    if (parent != no_parent && drawn[node] != none) {
      const bool is_fork = drawn[parent] != none;
      drawn[parent] = is_fork ? parent : drawn[node];
    }
  }
  return drawn;
}

}  // namespace

Sketch sketch_of(const std::vector<Node>& parents, std::size_t limit) {
  const std::vector<Node> order = preorder(parents);
  const std::size_t stride = order.size() <= limit ? 1 : (order.size() - 1) / (limit / 2) + 1;
  const std::vector<Node> drawn = drawn_at_or_below(parents, order, stride);

  Sketch sketch;
  sketch.sample = stride > 1;
  std::vector<Place> at_or_above(parents.size());
  for (const Node node : order) {
    at_or_above[node] = parents[node] == no_parent ? -1 : at_or_above[parents[node]];
    if (drawn[node] != node) continue;
    sketch.parents.push_back(at_or_above[node]);
    at_or_above[node] = static_cast<Place>(sketch.nodes.size());
    sketch.nodes.push_back(node);
  }
  sketch.line_of.reserve(parents.size());
  for (const Node below : drawn) sketch.line_of.push_back(below == none ? -1 : at_or_above[below]);
  return sketch;
}

std::vector<std::size_t> spread(std::size_t count, std::size_t limit) {
  std::vector<std::size_t> picked(std::min(count, limit));
  for (std::size_t i = 1; i < picked.size(); ++i) picked[i] = i * (count - 1) / (picked.size() - 1);
  return picked;
}

}  // namespace prunus::report

// A piece of the graph that hangs on one vertex has a best tree of its own, whatever the rest does.
// Solving such pieces apart turns a product of searches into a sum.
#pragma once

#include "core/search/graph.hpp"

namespace prunus::detail {

/// Calls visit(vertices, place), as for induced(), for each largest piece of at most `most`
/// vertices that meets the rest only at vertices[0]. Hopcroft and Tarjan's search for cut vertices,
/// O(m).
template <class T, class Visit>
void each_hanging_piece(const Graph<T>& graph, Node most, Visit visit) {
  struct Frame {
    Node vertex;
    Node next;  // among its arcs, in and then out
    Node low;   // the earliest place that its subtree has an arc to
  };
  std::vector<Node> place(graph.size(), -1);
  std::vector<Node> order{0};
  std::vector<std::pair<Node, Range>> pieces;
  std::vector<Frame> stack{{0, 0, 0}};
  order.reserve(graph.size());
  stack.reserve(graph.size());
  place[0] = 0;
  while (true) {
    Frame& top = stack.back();
    const Range entries = graph.arcs_into(top.vertex);
    const std::span<const Node> exits = graph.arcs_from(top.vertex);
    if (top.next < entries.size() + std::ssize(exits)) {
      const Node i = top.next++;
      const Node other = i < entries.size() ? graph.arcs[entries.first + i].tail
                                            : graph.arcs[exits[i - entries.size()]].head;
      if (place[other] >= 0) {
        top.low = std::min(top.low, place[other]);
      } else {
        place[other] = static_cast<Node>(order.size());
        order.push_back(other);
        stack.push_back({other, 0, place[other]});
      }
      continue;
    }
    const Frame done = top;
    stack.pop_back();
    if (stack.empty()) break;
    stack.back().low = std::min(stack.back().low, done.low);
    const Range piece{place[done.vertex], static_cast<Node>(order.size())};
    if (done.low < place[stack.back().vertex] || piece.size() > most) continue;
    while (!pieces.empty() && pieces.back().second.first > piece.first) pieces.pop_back();
    pieces.emplace_back(stack.back().vertex, piece);
  }
  std::vector<Node> vertices;
  for (const auto& found : pieces) {
    const Range piece = found.second;
    vertices.assign(1, found.first);
    vertices.insert(vertices.end(), order.begin() + piece.first, order.begin() + piece.last);
    visit(vertices, [&](Node arc) {
      const Node vertex = graph.arcs[arc].tail;
      return vertex == found.first ? 0 : place[vertex] - piece.first + 1;
    });
  }
}

}  // namespace prunus::detail

// A first tree: join the nearest prize by a shortest path, again and again (Takahashi and Matsuyama
// 1980), and prune. It is far better on the arcs that the bound has left no slack.
#pragma once

#include "core/search/ascent.hpp"
#include "core/search/survey.hpp"

namespace prunus::detail {

/// Extends a tree to all that the `usable` arcs reach.
template <class T, class Usable>
void join_prizes(const Graph<T>& graph, Entries& entry, Usable usable, Allowance& allowance) {
  Buffer<T> distance(graph.size(), endless<T>);
  Mask joined(graph.size(), 0);
  Heap<T> heap;
  Steps steps = graph.size();
  const auto look_from = [&](Node vertex) {
    steps += 4 + graph.arcs_from(vertex).size();
    for (const Node arc : graph.arcs_from(vertex)) {
      if (!usable(arc)) continue;
      const Node head = graph.arcs[arc].head;
      const T far = distance[vertex] + graph.arcs[arc].cost;
      if (far >= distance[head]) continue;
      entry[head] = arc;
      heap.push(distance[head] = far, head);
    }
  };
  std::vector<Node> path;
  for (Node vertex = 0; vertex < graph.size(); ++vertex) {
    if (vertex == 0 || entry[vertex] >= 0) path.push_back(vertex);
  }
  // Each path can shorten the ways to all else again, so past a point they are left as they are.
  const Steps most = 30 * graph.steps();
  while (true) {
    for (const Node vertex : path) joined[vertex] = 1, distance[vertex] = 0;
    for (const Node vertex : path) look_from(vertex);
    path.clear();
    if (heap.empty()) break;
    const auto [far, nearest] = heap.pop();
    if (far != distance[nearest] || joined[nearest] != 0) continue;
    if (graph.prize[nearest] == 0 || steps > most) {
      look_from(nearest);
      continue;
    }
    for (Node at = nearest; joined[at] == 0; at = graph.arcs[entry[at]].tail) path.push_back(at);
  }
  allowance.spend(steps);
}

template <class T>
Solution<T> construct(const Graph<T>& graph, const Dual<T>& dual, Allowance& allowance) {
  Entries entry(graph.size(), -1);
  join_prizes(graph, entry, [&](Node arc) { return dual.slack[arc] == 0; }, allowance);
  allowance.spend(3 * graph.size());
  if (!allowance.halted()) return prune(graph, std::move(entry));
  // The ascent may have been cut short, and its arcs then reach little.
  join_prizes(graph, entry, [](Node) { return true; }, allowance);
  return prune(graph, std::move(entry));
}

}  // namespace prunus::detail

// What the bound rules out. A tree that has an arc has a way to it from vertex 0 and, unless it can
// be pruned, a way on to a prize. If the slack along those uses up the room between the bound and
// the loss to beat, no better tree has the arc. Likewise none leaves out a prize with that much
// left.
#pragma once

#include "core/search/ascent.hpp"

namespace prunus::detail {

/// The least slack on a way from the vertices where `distance` is 0, or to them; `room` at most.
template <bool forwards, class T>
void spread_slack(const Graph<T>& graph, const Dual<T>& dual, T room, Buffer<T>& distance) {
  Heap<T> heap;
  std::vector<Node> level;  // at the distance in hand, which most are
  for (Node vertex = 0; vertex < graph.size(); ++vertex) {
    if (distance[vertex] == 0) level.push_back(vertex);
  }
  while (!level.empty() || !heap.empty()) {
    if (level.empty()) {
      const auto [far, vertex] = heap.pop();
      if (far != distance[vertex]) continue;
      level.push_back(vertex);
    }
    const Node vertex = level.back();
    level.pop_back();
    const auto relax = [&](Node arc, Node other) {
      const T far = distance[vertex] + dual.slack[arc];
      if (far >= distance[other] || far >= room) return;
      distance[other] = far;
      dual.slack[arc] == 0 ? level.push_back(other) : heap.push(far, other);
    };
    if constexpr (forwards) {
      for (const Node arc : graph.arcs_from(vertex)) relax(arc, graph.arcs[arc].head);
    } else {
      for (const Node arc : graph.arcs_into(vertex)) relax(arc, graph.arcs[arc].tail);
    }
  }
}

/// Keeps every tree that loses less than `to_beat` and ends only at vertices that `may_end`.
template <class T, class MayEnd>
Verdict rule_out(const Graph<T>& graph, const Dual<T>& dual, T to_beat, MayEnd may_end,
                 Allowance& allowance) {
  const T room = to_beat - dual.bound;
  Verdict verdict(graph);
  Buffer<T> before(graph.size(), room);
  Buffer<T> after(graph.size(), room);
  before[0] = 0;
  for (Node vertex = 1; vertex < graph.size(); ++vertex) {
    if (may_end(vertex)) after[vertex] = 0;
    if (dual.prize[vertex] >= room) verdict.needed.push_back(vertex);
  }
  spread_slack<true>(graph, dual, room, before);
  spread_slack<false>(graph, dual, room, after);
  for (Node arc = 0; arc < graph.arc_count(); ++arc) {
    const auto [tail, head, cost] = graph.arcs[arc];
    verdict.dropped[arc] = before[tail] + dual.slack[arc] + after[head] >= room;
  }
  allowance.spend(3 * graph.steps());
  return verdict;
}

template <class T>
Verdict rule_out(const Graph<T>& graph, const Dual<T>& dual, T to_beat, Allowance& allowance) {
  return rule_out(graph, dual, to_beat, [&](Node at) { return graph.prize[at] > 0; }, allowance);
}

}  // namespace prunus::detail

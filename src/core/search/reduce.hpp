// The reductions that look at one vertex. Each keeps a best tree, and its loss. Together they fold
// every branch into its attachment, shorten every plain street to one arc each way, and merge
// neighbours that are each other's cheapest way in, as Edmonds's algorithm would.
#pragma once

#include "core/search/draft.hpp"

namespace prunus::detail {

template <class T>
class Reducer : public Draft<T> {
  using Base = Draft<T>;

 public:
  using Base::arcs, Base::vertices, Base::each, Base::drop, Base::head, Base::tail;
  using Base::in, Base::out;

  Reducer(const Graph<T>& graph, const Verdict& verdict)
      : Base(graph, verdict), from_(graph.size(), -1) {}

  /// Of the arcs from one vertex the cheapest is enough, and no arc beats one from vertex 0 that
  /// costs no more.
  void drop_dearer_entries(Node vertex) {
    each(vertex, in, [&](Node arc) {
      if (head(arc) != vertex) return;  // it was dropped as another's twin
      const Node twin = entry_from(tail(arc), vertex);
      if (twin < 0 || twin == arc) {
        from_[tail(arc)] = arc;
      } else {
        drop(arcs[arc].cost < arcs[twin].cost ? std::exchange(from_[tail(arc)], arc) : arc);
      }
    });
    const Node direct = entry_from(0, vertex);
    if (direct < 0) return;
    each(vertex, in, [&](Node arc) {
      if (arc != direct && arcs[arc].cost >= arcs[direct].cost) drop(arc);
    });
  }

  /// Every tree either enters the vertex or loses its prize, so the least of those is a sure loss.
  void shift_sure_loss(Node vertex) {
    T& prize = vertices[vertex].prize;
    if (prize == 0) return;
    T sure = prize;
    each(vertex, in, [&](Node arc) { sure = std::min(sure, arcs[arc].cost); });
    if (sure == 0 || sure == endless<T>) return;
    each(vertex, in, [&](Node arc) { arcs[arc].cost -= sure; });
    if (prize != endless<T>) prize -= sure;
    this->offset = std::min(endless<T>, this->offset + sure);
  }

  /// With one way in, the way back is useless; and if that one is free, the vertex comes with it.
  bool follow_only_entry(Node vertex) {
    if (vertices[vertex].degree[in] != 1) return false;
    const Node only = vertices[vertex].first[in];
    if (arcs[only].cost == 0) return this->merge(only, -1), true;
    each(vertex, out, [&](Node arc) {
      if (head(arc) == tail(only)) drop(arc);
    });
    return false;
  }

  /// A vertex with no prize is only a way through. It goes where a tree can pass it just once: if
  /// it has at most one way on, or two neighbours.
  bool bypass(Node vertex) {
    const auto& here = vertices[vertex];
    if (here.prize != 0 || here.degree[out] > 2) return false;
    const Node first = here.first[out];
    const Node second = first < 0 ? -1 : arcs[first].next[out];
    if (second >= 0) {
      bool others = head(first) == head(second) || here.degree[in] > 2;
      if (others) return false;
      each(vertex, in,
           [&](Node arc) { others |= tail(arc) != head(first) && tail(arc) != head(second); });
      if (others) return false;
    }
    each(vertex, in, [&](Node arc) {
      const Node on = first >= 0 && head(first) == tail(arc) ? second : first;
      if (on >= 0) this->lengthen(arc, on);
    });
    this->give_up(vertex);
    return true;
  }

  /// Of two vertices with a free arc each way, a tree that has one may as well have both.
  bool merge_free_pair(Node vertex) {
    for (Node arc = vertices[vertex].first[out]; arc >= 0; arc = arcs[arc].next[out]) {
      if (arcs[arc].cost != 0) continue;
      const Node reverse = entry_from(head(arc), vertex);
      if (reverse >= 0 && arcs[reverse].cost == 0) return this->merge(arc, reverse), true;
    }
    return false;
  }

  /// Until nothing changes, or for `most` steps, since a vertex that takes in its neighbours one at
  /// a time is looked at whole each time. Gives the steps taken.
  Steps run(Steps most) {
    Steps steps = 0;
    std::vector<Node> round;
    while (!this->touched.empty() && steps < most) {
      round.clear();
      round.swap(this->touched);
      for (const Node vertex : round) {
        if (!vertices[vertex].there) continue;
        steps += 2 + vertices[vertex].degree[in] + vertices[vertex].degree[out];
        drop_dearer_entries(vertex);
        shift_sure_loss(vertex);
        vertices[vertex].queued = false;
        if (!follow_only_entry(vertex) && !bypass(vertex)) merge_free_pair(vertex);
      }
    }
    return steps;
  }

 private:
  /// The arc that drop_dearer_entries has seen between the two, or -1. What it noted for another
  /// vertex, or before the arc was dropped or moved, is not taken for one.
  Node entry_from(Node from, Node vertex) const {
    const Node arc = from_[from];
    return arc >= 0 && head(arc) == vertex && tail(arc) == from ? arc : -1;
  }

  std::vector<Node> from_;
};

/// No value if the verdict leaves no tree.
template <class T>
std::optional<Reduced<T>> reduce(const Graph<T>& graph, const Verdict& verdict,
                                 Allowance& allowance) {
  Reducer<T> reducer(graph, verdict);
  allowance.spend(2 * graph.steps() + reducer.run(40 * graph.steps()));
  return std::move(reducer).finish();
}

}  // namespace prunus::detail

// A graph while it is being reduced: arcs can be dropped and vertices merged in constant time an
// arc, and each change is written to a trail.
#pragma once

#include <array>
#include <optional>

#include "core/search/trail.hpp"

namespace prunus::detail {

template <class T>
struct Reduced {
  Graph<T> graph;
  Trail trail;
};

/// What vertex 0 still reaches, with nothing else changed. No value if that holds no tree.
template <class T>
std::optional<Reduced<T>> what_is_left(const Graph<T>& graph, const Verdict& verdict) {
  Reduced<T> left{{}, {.old_vertex = {0}, .old_size = graph.size()}};
  std::vector<Node>& reached = left.trail.old_vertex;
  std::vector<Node> place(graph.size(), -1);
  place[0] = 0;
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (const Node arc : graph.arcs_from(reached[i])) {
      const Node head = graph.arcs[arc].head;
      if (verdict.dropped[arc] != 0 || place[head] >= 0) continue;
      place[head] = static_cast<Node>(reached.size());
      reached.push_back(head);
    }
  }
  const auto tail_place = [&](Node arc) {
    return verdict.dropped[arc] != 0 ? -1 : place[graph.arcs[arc].tail];
  };
  left.graph = induced(graph, reached, tail_place, left.trail.old_arc);
  T& offset = left.graph.offset = graph.offset;
  for (Node vertex = 1; vertex < graph.size(); ++vertex) {
    if (place[vertex] < 0) offset = std::min(endless<T>, offset + graph.prize[vertex]);
  }
  for (const Node vertex : verdict.needed) {
    (place[vertex] < 0 ? offset : left.graph.prize[place[vertex]]) = endless<T>;
  }
  if (offset == endless<T>) return std::nullopt;
  return left;
}

template <class T>
class Draft {
 public:
  /// An arc is in two lists: `in` of its head and `out` of its tail.
  enum Side : std::uint8_t { in, out };
  struct Link {
    std::array<Node, 2> end;
    std::array<Node, 2> next;
    std::array<Node, 2> previous;
    T cost;
  };
  struct Vertex {
    std::array<Node, 2> first{-1, -1};
    std::array<Node, 2> degree{0, 0};
    T prize{};
    bool there = false;
    bool queued = false;
  };

  /// Takes what vertex 0 still reaches.
  Draft(const Graph<T>& graph, const Verdict& verdict)
      : arcs(graph.arc_count()), vertices(graph.size()), offset(graph.offset) {
    trail_.old_size = graph.size();
    Pile reached(graph.size());
    reached.push_back(0);
    touched.reserve(graph.size());
    vertices[0].there = true;
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (const Node arc : graph.arcs_from(reached[i])) {
        if (verdict.dropped[arc] != 0) continue;
        const auto [tail, head, cost] = graph.arcs[arc];
        arcs[arc].cost = cost;
        attach(arc, in, head);
        attach(arc, out, tail);
        reached.push_if(!std::exchange(vertices[head].there, true), head);
      }
    }
    for (Node vertex = 1; vertex < graph.size(); ++vertex) {
      vertices[vertex].prize = graph.prize[vertex];
    }
    for (const Node vertex : verdict.needed) vertices[vertex].prize = endless<T>;
    for (Node vertex = 1; vertex < graph.size(); ++vertex) {
      if (vertices[vertex].there) {
        touch(vertex);
      } else {
        give_up(vertex);
      }
    }
  }

  Buffer<Link> arcs;
  std::vector<Vertex> vertices;
  T offset;
  /// The vertices at which something has changed.
  std::vector<Node> touched;

  Node head(Node arc) const { return arcs[arc].end[in]; }
  Node tail(Node arc) const { return arcs[arc].end[out]; }

  /// `visit` may drop or move the arc that it is given.
  template <class Visit>
  void each(Node vertex, Side side, Visit visit) {
    for (Node arc = vertices[vertex].first[side]; arc >= 0;) {
      visit(std::exchange(arc, arcs[arc].next[side]));
    }
  }

  void touch(Node vertex) {
    if (vertex != 0 && !std::exchange(vertices[vertex].queued, true)) touched.push_back(vertex);
  }

  void drop(Node arc) {
    for (const Side side : {in, out}) {
      touch(arcs[arc].end[side]);
      detach(arc, side);
    }
    arcs[arc].end[in] = -1;
  }

  /// Removes a vertex that is then in no tree.
  void give_up(Node vertex) {
    for (const Side side : {in, out}) each(vertex, side, [&](Node arc) { drop(arc); });
    offset = std::min(endless<T>, offset + vertices[vertex].prize);
    vertices[vertex].there = false;
  }

  /// Makes one vertex of the ends of a free arc. `reverse` is a free arc the other way, or -1 if
  /// the head has no other arc into it.
  void merge(Node arc, Node reverse) {
    const auto degree = [&](Node at) { return vertices[at].degree[in] + vertices[at].degree[out]; };
    Trail::Change change{tail(arc), head(arc), arc, reverse, {}};
    if (change.stays != 0 && degree(change.stays) < degree(change.gone)) {
      change = {head(arc), tail(arc), reverse, arc, {}};
    }
    const Node stays = change.stays;
    change.moved.first = static_cast<Node>(trail_.moved.size());
    each(change.gone, in, [&](Node other) {
      if (tail(other) == stays) return drop(other);
      touch(tail(other));
      move_head(other, stays);
    });
    each(change.gone, out, [&](Node other) {
      if (head(other) == stays) return drop(other);
      detach(other, out);
      attach(other, out, stays);
      touch(head(other));
    });
    record(change);
    const T prize = std::exchange(vertices[change.gone].prize, 0);
    if (stays != 0) vertices[stays].prize = std::min(endless<T>, vertices[stays].prize + prize);
    vertices[change.gone].there = false;
    touch(stays);
  }

  /// Makes `first` go on as `second` does, which leaves the vertex that `first` enters.
  void lengthen(Node first, Node second) {
    const Trail::Change change{
        head(second), head(first), -1, second, {static_cast<Node>(trail_.moved.size()), 0}};
    arcs[first].cost += arcs[second].cost;
    touch(tail(first));
    move_head(first, change.stays);
    record(change);
  }

  /// No value if there is no tree.
  std::optional<Reduced<T>> finish() && {
    if (offset >= endless<T>) return std::nullopt;
    Reduced<T> result{{}, std::move(trail_)};
    Graph<T>& graph = result.graph;
    Trail& trail = result.trail;
    Buffer<Node> number(vertices.size());
    std::size_t arcs_left = 0;
    for (Node vertex = 0; vertex < trail.old_size; ++vertex) {
      if (!vertices[vertex].there) continue;
      number[vertex] = static_cast<Node>(trail.old_vertex.size());
      trail.old_vertex.push_back(vertex);
      arcs_left += vertices[vertex].degree[in];
    }
    graph.offset = offset;
    graph.prize.reserve(trail.old_vertex.size());
    graph.arcs.reserve(arcs_left);
    trail.old_arc.reserve(arcs_left);
    for (const Node vertex : trail.old_vertex) {
      graph.prize.push_back(vertices[vertex].prize);
      each(vertex, in, [&](Node arc) {
        graph.arcs.push_back({number[tail(arc)], number[vertex], arcs[arc].cost});
        trail.old_arc.push_back(arc);
      });
    }
    graph.finish();
    return result;
  }

 private:
  void attach(Node arc, Side side, Node vertex) {
    Link& link = arcs[arc];
    link.end[side] = vertex;
    link.next[side] = std::exchange(vertices[vertex].first[side], arc);
    // The last of a list writes to itself, and then mends that, which is quicker than a branch.
    arcs[pick(link.next[side] >= 0, link.next[side], arc)].previous[side] = arc;
    link.previous[side] = -1;
    ++vertices[vertex].degree[side];
  }

  void detach(Node arc, Side side) {
    const Link& link = arcs[arc];
    Vertex& vertex = vertices[link.end[side]];
    const Node previous = link.previous[side];
    (previous >= 0 ? arcs[previous].next[side] : vertex.first[side]) = link.next[side];
    if (link.next[side] >= 0) arcs[link.next[side]].previous[side] = previous;
    --vertex.degree[side];
  }

  void move_head(Node arc, Node vertex) {
    detach(arc, in);
    attach(arc, in, vertex);
    trail_.moved.push_back(arc);
  }

  void record(Trail::Change change) {
    change.moved.last = static_cast<Node>(trail_.moved.size());
    trail_.changes.push_back(change);
  }

  Trail trail_;
};

}  // namespace prunus::detail

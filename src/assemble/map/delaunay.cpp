// Divide and conquer (Guibas and Stolfi, 1985). Two triangulated halves are zipped together from
// their lower common tangent upwards, and lose the edges whose circles are no longer empty.
//
// An edge is two arcs, 2i and 2i + 1. The arcs that leave a point are a ring, in order of angle.
#include "assemble/map/delaunay.hpp"

#include <utility>

#include "core/door.hpp"

namespace prunus::assemble {
namespace {

class Triangulation {
 public:
  explicit Triangulation(std::span<const GridPoint> points) : points_(points) {
    arcs_.reserve(6 * points.size());
    if (points.size() > 1) triangulate(0, static_cast<Node>(points.size()));
  }

  std::vector<Edge> edges() const {
    std::vector<Edge> list;
    for (Arc arc = 0; arc < arcs_.size(); arc += 2) {
      if (tail(arc) >= 0) list.push_back({tail(arc), head(arc)});
    }
    return list;
  }

 private:
  using Arc = std::uint32_t;
  struct Ring {
    Node tail;  // -1 once the edge is removed
    Arc anticlockwise;
    Arc clockwise;
  };
  /// The arcs of the hull that leave the first point anticlockwise, and the last one clockwise.
  struct Hull {
    Arc first;
    Arc last;
  };

  Node tail(Arc arc) const { return arcs_[arc].tail; }
  Node head(Arc arc) const { return arcs_[arc ^ 1].tail; }
  /// The next around the face on its left.
  Arc onward(Arc arc) const { return arcs_[arc ^ 1].clockwise; }

  bool turns_left(Node a, Node b, Node c) const {
    const GridPoint p = points_[a];
    return std::int64_t{points_[b].x - p.x} * (points_[c].y - p.y) >
           std::int64_t{points_[b].y - p.y} * (points_[c].x - p.x);
  }

  /// Whether d is strictly inside the circle that runs anticlockwise through a, b and c.
  bool in_circle(Node a, Node b, Node c, Node d) const {
    const auto term = [&, origin = points_[d]](GridPoint p, GridPoint q, GridPoint r) {
      const std::int64_t x = p.x - origin.x;
      const std::int64_t y = p.y - origin.y;
      return detail::multiply(x * x + y * y, std::int64_t{q.x - origin.x} * (r.y - origin.y) -
                                                 std::int64_t{q.y - origin.y} * (r.x - origin.x));
    };
    const GridPoint p = points_[a];
    const GridPoint q = points_[b];
    const GridPoint r = points_[c];
    return term(p, q, r) + term(q, r, p) + term(r, p, q) > 0;
  }

  Arc make(Node from, Node to) {
    if (spare_.empty()) {
      spare_.push_back(static_cast<Arc>(arcs_.size()));
      arcs_.resize(arcs_.size() + 2);
    }
    const Arc arc = spare_.back();
    spare_.pop_back();
    arcs_[arc] = {from, arc, arc};
    arcs_[arc ^ 1] = {to, arc ^ 1, arc ^ 1};
    return arc;
  }

  /// Puts an arc that is alone in its ring next after `before`.
  void insert(Arc arc, Arc before) {
    const Arc after = std::exchange(arcs_[before].anticlockwise, arc);
    arcs_[arc].clockwise = before;
    arcs_[arc].anticlockwise = after;
    arcs_[after].clockwise = arc;
  }

  /// From the head of a to the tail of b, across the face on their left.
  Arc bridge(Arc a, Arc b) {
    const Arc arc = make(head(a), tail(b));
    insert(arc, onward(a));
    insert(arc ^ 1, b);
    return arc;
  }

  void remove(Arc edge) {
    for (const Arc arc : {edge, edge ^ 1}) {
      arcs_[arcs_[arc].clockwise].anticlockwise = arcs_[arc].anticlockwise;
      arcs_[arcs_[arc].anticlockwise].clockwise = arcs_[arc].clockwise;
      arcs_[arc].tail = -1;
    }
    spare_.push_back(edge);
  }

  Hull triangulate(Node begin, Node end) {
    if (end - begin > 3) {
      const Node half = begin + (end - begin) / 2;
      const Hull left = triangulate(begin, half);
      return merge(left, triangulate(half, end));
    }
    const Arc a = make(begin, begin + 1);
    if (end - begin == 2) return {a, a ^ 1};
    const Arc b = make(begin + 1, begin + 2);
    insert(b, a ^ 1);
    if (turns_left(begin, begin + 2, begin + 1)) {
      const Arc c = bridge(b, a);
      return {c ^ 1, c};
    }
    if (turns_left(begin, begin + 1, begin + 2)) bridge(b, a);
    return {a, b ^ 1};
  }

  bool rises(Arc arc, Arc base) const { return turns_left(head(arc), head(base), tail(base)); }

  /// The arc from an end of `base` to the best next point on that side.
  Arc candidate(Arc base, Arc from, Arc Ring::* turn) {
    Arc arc = arcs_[from].*turn;
    if (!rises(arc, base)) return arc;
    while (in_circle(head(base), tail(base), head(arc), head(arcs_[arc].*turn)))
      remove(std::exchange(arc, arcs_[arc].*turn));
    return arc;
  }

  Hull merge(Hull left, Hull right) {
    Arc l = left.last;
    Arc r = right.first;
    for (;;) {
      if (turns_left(tail(r), tail(l), head(l))) {
        l = onward(l);
      } else if (turns_left(tail(l), head(r), tail(r))) {
        r = arcs_[r ^ 1].anticlockwise;
      } else {
        break;
      }
    }
    Arc base = bridge(r ^ 1, l);
    const Hull hull{tail(l) == tail(left.first) ? base ^ 1 : left.first,
                    tail(r) == tail(right.last) ? base : right.last};
    for (;;) {
      l = candidate(base, base ^ 1, &Ring::anticlockwise);
      r = candidate(base, base, &Ring::clockwise);
      if (!rises(l, base) && !rises(r, base)) return hull;
      const bool by_right =
          !rises(l, base) || (rises(r, base) && in_circle(head(l), tail(l), tail(r), head(r)));
      base = by_right ? bridge(r, base ^ 1) : bridge(base ^ 1, l ^ 1);
    }
  }

  std::span<const GridPoint> points_;
  std::vector<Ring> arcs_;
  std::vector<Arc> spare_;
};

}  // namespace

std::vector<Edge> delaunay_edges(std::span<const GridPoint> points) {
  return Triangulation(points).edges();
}

}  // namespace prunus::assemble

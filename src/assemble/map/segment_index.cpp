#include "assemble/map/segment_index.hpp"

#include <algorithm>

namespace prunus::assemble {
namespace {

constexpr std::size_t leaf_size = 8;
constexpr double infinity = std::numeric_limits<double>::infinity();

/// In the frame whose x runs along the unit vector `axis`.
Point turned(Point p, Point axis) {
  return {p.x * axis.x + p.y * axis.y, p.y * axis.x - p.x * axis.y};
}

void include(Point& low, Point& high, Point p) {
  low = {std::min(low.x, p.x), std::min(low.y, p.y)};
  high = {std::max(high.x, p.x), std::max(high.y, p.y)};
}

double norm(Point p) { return std::sqrt(p.x * p.x + p.y * p.y); }

}  // namespace

/// Distances are taken on the plane that fits the Earth at `place`.
struct SegmentIndex::Search {
  Search(const SegmentIndex& owner, Point at, double limit)
      : index(owner),
        place(at),
        scale(owner.metric_.scale(at)),
        shrink(std::min(scale.x / owner.scale_.x, scale.y / owner.scale_.y)),
        radius(limit) {}

  /// No segment in the box is nearer than this.
  double bound(std::size_t i) const {
    const Box& box = index.boxes_[i];
    const Point p = turned(index.flat(place), box.axis);
    const double rounding = 1e-14 * (std::abs(p.x) + std::abs(p.y) + box.high.x - box.low.x);
    const Point outside{std::max({box.low.x - p.x, p.x - box.high.x, 0.0}),
                        std::max({box.low.y - p.y, p.y - box.high.y, 0.0})};
    return (norm(outside) - rounding) * shrink;
  }

  Hit measure(const Segment& segment) const {
    const Point a{(segment.a.x - place.x) * scale.x, (segment.a.y - place.y) * scale.y};
    const Point b{(segment.b.x - place.x) * scale.x, (segment.b.y - place.y) * scale.y};
    const Point run{b.x - a.x, b.y - a.y};
    const double squared = run.x * run.x + run.y * run.y;
    const double fraction =
        squared > 0 ? std::clamp(-(a.x * run.x + a.y * run.y) / squared, 0.0, 1.0) : 0;
    return {segment.label, fraction, norm(between(a, b, fraction))};
  }

  /// `visit` may lower the radius; below 0, that ends the search.
  template <class Visit>
  void descend(std::size_t box, std::size_t begin, std::size_t end, const Visit& visit) {
    if (end - begin <= leaf_size) {
      for (std::size_t i = begin; i < end; ++i) {
        if (const Hit hit = measure(index.segments_[i]); hit.distance <= radius) visit(hit);
      }
      return;
    }
    const std::size_t cuts[] = {begin, (begin + end) / 2, end};
    const double bounds[] = {std::max(0.0, bound(2 * box)), std::max(0.0, bound(2 * box + 1))};
    const std::size_t nearer = bounds[1] < bounds[0];
    for (const std::size_t side : {nearer, 1 - nearer}) {
      if (bounds[side] <= radius) descend(2 * box + side, cuts[side], cuts[side + 1], visit);
    }
  }

  const SegmentIndex& index;
  Point place;
  Point scale;
  double shrink;  // the least that a distance between boxes counts for here
  double radius;
};

SegmentIndex::SegmentIndex(std::vector<Segment> segments, const Metric& metric)
    : segments_(std::move(segments)), metric_(metric) {
  if (segments_.empty()) return;
  scale_ = metric_.scale(segments_[segments_.size() / 2].a);
  build(1, 0, segments_.size());
}

SegmentIndex::Box SegmentIndex::enclose(std::size_t begin, std::size_t end) const {
  Box box{{1, 0}, {infinity, infinity}, {-infinity, -infinity}};
  double longest = 1e-9;
  for (std::size_t i = begin; i < end; ++i) {
    const Point run =
        flat({segments_[i].b.x - segments_[i].a.x, segments_[i].b.y - segments_[i].a.y});
    if (const double length = norm(run); length > longest) {
      longest = length;
      box.axis = {run.x / length, run.y / length};
    }
  }
  for (std::size_t i = begin; i < end; ++i) {
    include(box.low, box.high, turned(flat(segments_[i].a), box.axis));
    include(box.low, box.high, turned(flat(segments_[i].b), box.axis));
  }
  return box;
}

void SegmentIndex::build(std::size_t box, std::size_t begin, std::size_t end) {
  if (boxes_.size() <= box) boxes_.resize(box + 1);
  boxes_[box] = enclose(begin, end);
  if (end - begin <= leaf_size) return;
  const Point axis = boxes_[box].axis;
  const auto middle = [&](const Segment& s) { return turned(flat(between(s.a, s.b, 0.5)), axis); };
  Point low{infinity, infinity};
  Point high{-infinity, -infinity};
  for (std::size_t i = begin; i < end; ++i) include(low, high, middle(segments_[i]));
  const bool along = high.x - low.x > high.y - low.y;
  const std::size_t half = (begin + end) / 2;
  std::nth_element(segments_.begin() + begin, segments_.begin() + half, segments_.begin() + end,
                   [&](const Segment& a, const Segment& b) {
                     return along ? middle(a).x < middle(b).x : middle(a).y < middle(b).y;
                   });
  build(2 * box, begin, half);
  build(2 * box + 1, half, end);
}

std::optional<SegmentIndex::Hit> SegmentIndex::nearest(Point place, double radius) const {
  std::optional<Hit> best;
  Search search(*this, place, radius);
  search.descend(1, 0, segments_.size(), [&](const Hit& hit) {
    best = hit;
    // A clear margin, or each of many lines that meet at the nearest point would be tried.
    search.radius = hit.distance - 1e-6;
  });
  return best;
}

void SegmentIndex::within(Point place, double radius,
                          const std::function<bool(const Hit&)>& visit) const {
  Search search(*this, place, radius);
  search.descend(1, 0, segments_.size(), [&](const Hit& hit) {
    if (!visit(hit)) search.radius = -1;
  });
}

}  // namespace prunus::assemble

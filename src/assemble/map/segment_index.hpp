// Finds the line segments near a place, in O(log n) for each on the networks that people draw.
//
// It is a binary tree of boxes. Each box is turned to lie along its longest segment: upright boxes
// around long diagonal lines, or around the spokes of a star, would all overlap.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "assemble/map/metric.hpp"

namespace prunus::assemble {

class SegmentIndex {
 public:
  struct Segment {
    Point a;
    Point b;
    /// The caller's name for it. Ties go to whichever is met first, which depends only on the
    /// input.
    std::size_t label;
  };

  struct Hit {
    std::size_t label;
    /// Where the nearest point of the segment is, from 0 at a to 1 at b.
    double fraction;
    double distance;
  };

  SegmentIndex(std::vector<Segment> segments, const Metric& metric);

  std::optional<Hit> nearest(Point place, double radius) const;
  /// Calls `visit` for each segment within `radius`, until it returns false.
  void within(Point place, double radius, const std::function<bool(const Hit&)>& visit) const;

 private:
  /// In coordinates times scale_.
  struct Box {
    Point axis;
    Point low;
    Point high;
  };
  struct Search;

  Point flat(Point place) const { return {place.x * scale_.x, place.y * scale_.y}; }
  void build(std::size_t box, std::size_t begin, std::size_t end);
  Box enclose(std::size_t begin, std::size_t end) const;

  std::vector<Segment> segments_;
  const Metric& metric_;
  Point scale_{1, 1};
  std::vector<Box> boxes_;  // box i holds boxes 2i and 2i + 1
};

}  // namespace prunus::assemble

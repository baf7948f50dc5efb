// Lines and places into a network, by where they are.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "assemble/map/metric.hpp"
#include "assemble/workers.hpp"
#include "prunus/error.hpp"

namespace prunus::assemble {

inline constexpr Node no_junction = -1;

struct SnapLine {
  /// At least one.
  std::span<const Point> points;
  /// An end that has an id comes with its junction. Such ends never meet by position.
  Node ends[2] = {no_junction, no_junction};
};

struct SnapPlace {
  Point position;
  double reach;
  /// If so, it joins no line that has an end nearly as close as the line itself.
  bool yields_to_ends = false;
};

/// A stretch of a line between two junctions. A line's stretches follow one another.
struct Stretch {
  std::size_t line;
  Node from;
  Node to;
  /// How much of the line's length lies before its end, from 0 to 1.
  double until;
  /// Empty if it is the whole line.
  std::vector<Point> shape;
};

/// Where a place joins the network.
struct Tap {
  Node junction = no_junction;
  Point foot{};
  /// 0 if the place is on the line, within the snap.
  double distance = 0;
};

struct Snapped {
  std::size_t junctions = 0;
  std::vector<Stretch> stretches;
  /// One for each place.
  std::vector<Tap> taps;
};

/// Ends within `snap` meet, an end on another line splits it, and each place joins the nearest line
/// within its reach. The junctions below `given_junctions` are those that the lines come with.
Snapped snap_lines(std::vector<SnapLine> lines, std::size_t given_junctions,
                   std::span<const SnapPlace> places, const Metric& metric, double snap,
                   Workers workers);

}  // namespace prunus::assemble

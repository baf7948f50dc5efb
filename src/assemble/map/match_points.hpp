// Which points find the network by their id, and which by where they are.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "assemble/draft.hpp"

namespace prunus::assemble {

/// The ids that the input uses.
struct MapIds {
  IdIndex of_ends;
  IdIndex of_points;
  /// Whether each end of each line has one.
  bool all_named = false;

  /// Such as "junction-7", and none of those.
  Cell fresh(std::string_view kind, std::size_t number, CellStore& store) const;
};

struct MatchedPoints {
  struct Placed {
    std::size_t record;
    Point position;
    /// Whether its id is the user's.
    bool has_id;
  };

  std::vector<Placed> by_place;
  /// Those that name the end of a line, wherever they are.
  std::vector<std::size_t> by_id;
  /// How many were left out for an id that matches no end, though they have a place.
  std::size_t strangers = 0;
};

/// Sets ids.of_points, and gives each load an id: a made-up one if it has none, or none that will
/// do. Tells of ids that the map contradicts.
MatchedPoints match_points(Draft& draft, MapIds& ids, const Metric& metric);

/// The ends of the drawn lines that have ids, with their numbers in ids.of_ends as labels.
std::vector<SegmentIndex::Segment> named_ends(const Records& lines, const MapIds& ids);

}  // namespace prunus::assemble

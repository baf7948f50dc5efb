// What each node and edge adds to a plan that has it, and what a whole plan builds and connects.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "assemble/area.hpp"
#include "prunus/route.hpp"

namespace prunus::assemble {

struct Tally {
  /// Of the edges that are not there already. No value if lengths are not known.
  std::optional<Number> length;
  /// The loads that have a profit: in the plan, and in all.
  std::size_t connected = 0;
  std::size_t customers = 0;
};

/// What exists adds nothing, and what does depends on the way that plans take.
class Bill {
 public:
  /// `route` is null if the area is a tree. Both must outlive it.
  Bill(const Area& area, const Route* route);

  /// Without its edge, and without the root cost.
  Number node_charge(Node node) const;
  Number edge_charge(Node edge) const;
  /// 0 for an edge that is there already.
  Number edge_length(Node edge) const;

  /// `has_node` is asked only about nodes that are reached.
  Tally tally(const std::function<bool(Node)>& has_node,
              const std::function<bool(Node)>& has_edge) const;

 private:
  bool is_built(Node edge) const;

  const Area& area_;
  std::span<const Node> parents_;
  std::span<const Node> edges_;
  std::vector<bool> existing_;
  /// The edges that can be built by themselves.
  std::vector<bool> alone_;
};

}  // namespace prunus::assemble

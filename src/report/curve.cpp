#include "report/curve.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

namespace prunus::report {
namespace {

/// The line of the node at `place` is cut at the stops from `from` up to, but not at, `to`.
/// The place -1 stands for all the roots, which go together when they are not worth the root cost.
struct Cut {
  Place place;
  std::int32_t from;
  std::int32_t to;

  bool operator<(const Cut& other) const {
    return std::pair(place, from) < std::pair(other.place, other.from);
  }
};

/// Replays the events, visiting the stops by rising price. Inside a piece the plan does not
/// change, so each stop takes the plan just above its lowest price.
std::vector<Cut> cuts_of(const Curve& curve, const Sketch& sketch) {
  const auto count = static_cast<std::int32_t>(curve.stops.pieces.size());
  const bool cost_falls = curve.frontier.sense() == Sense::maximize;
  const auto pieces = curve.frontier.pieces();
  const auto lowest_price = [&](std::int32_t visit) {
    return pieces[curve.stops.pieces[cost_falls ? count - 1 - visit : visit]].price_low;
  };

  std::vector<Cut> cuts;
  constexpr std::int32_t whole = -1;
  // By node + 1, since an event for all the roots has the node no_parent.
  std::vector<std::int32_t> cut_since(sketch.line_of.size() + 1, whole);
  const auto restore = [&](Node node, std::int32_t visit) {
    const std::int32_t since = std::exchange(cut_since[node + 1], whole);
    if (since == whole || since == visit) return;
    const Place place = node == no_parent ? -1 : sketch.line_of[node];
    cuts.push_back(cost_falls ? Cut{place, count - visit, count - since}
                              : Cut{place, since, visit});
  };

  std::int32_t visit = 0;
  std::optional<Number> price = lowest_price(visit);
  for (const Event& event : curve.frontier.events()) {
    if (event.node != no_parent && sketch.line_of[event.node] < 0) continue;
    // An optional with no value is less than any other, as minus infinity should be.
    while (visit < count && price < event.price) {
      if (++visit < count) price = lowest_price(visit);
    }
    if (event.prune) {
      cut_since[event.node + 1] = visit;
    } else {
      restore(event.node, visit);
    }
  }
  const auto size = static_cast<Node>(sketch.line_of.size());
  for (Node node = no_parent; node < size; ++node) restore(node, count);
  return cuts;
}

/// In a sample one line stands for many, whose cuts mostly overlap.
std::vector<Cut> merged(std::vector<Cut> cuts) {
  std::sort(cuts.begin(), cuts.end());
  std::vector<Cut> result;
  for (const Cut& cut : cuts) {
    if (!result.empty() && result.back().place == cut.place && cut.from <= result.back().to) {
      result.back().to = std::max(result.back().to, cut.to);
    } else {
      result.push_back(cut);
    }
  }
  return result;
}

}  // namespace

Frontier side_for(const Tree& tree, const std::optional<Plan>& plan, Goal goal) {
  if (goal == Goal::minimize || goal == Goal::reliability) return frontier(tree, Sense::minimize);
  Frontier upper = frontier(tree);
  if (goal == Goal::maximize || !plan || piece_of(upper.pieces(), plan)) return upper;
  return frontier(tree, Sense::minimize);
}

Curve curve_of(const Tree& tree, const std::optional<Plan>& plan, Goal goal, std::size_t limit) {
  const Frontier side = side_for(tree, plan, goal);
  return {side, stops_of(side.pieces(), plan, limit)};
}

json::Value to_json(const Curve& curve, const Sketch& sketch) {
  json::Array cuts;
  for (const Cut& cut : merged(cuts_of(curve, sketch))) {
    for (const std::int32_t field : {cut.place, cut.from, cut.to}) cuts.add(std::to_string(field));
  }
  return to_json(curve.frontier.pieces(), curve.stops, curve.frontier.sense(), "cuts",
                 cuts.value());
}

}  // namespace prunus::report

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

std::optional<std::size_t> piece_of(const Frontier& frontier, const std::optional<Plan>& plan) {
  if (!plan) return std::nullopt;
  const auto pieces = frontier.pieces();
  std::size_t low = 0;
  for (std::size_t high = pieces.size() - 1; low < high;) {
    const std::size_t middle = low + (high - low) / 2;
    if (pieces[middle].cost < plan->cost) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  const Piece piece = pieces[low];
  if (piece.cost != plan->cost || piece.profit != plan->profit) return std::nullopt;
  return low;
}

Frontier side_for(const Tree& tree, const std::optional<Plan>& plan, Goal goal) {
  if (goal == Goal::minimize || goal == Goal::reliability) return frontier(tree, Sense::minimize);
  Frontier upper = frontier(tree);
  if (goal == Goal::maximize || !plan || piece_of(upper, plan)) return upper;
  return frontier(tree, Sense::minimize);
}

/// Replays the events, visiting the stops by rising price. Inside a piece the plan does not
/// change, so each stop takes the plan just above its lowest price.
std::vector<Cut> cuts_of(const Curve& curve, const Sketch& sketch) {
  const auto count = static_cast<std::int32_t>(curve.stops.size());
  const bool cost_falls = curve.frontier.sense() == Sense::maximize;
  const auto pieces = curve.frontier.pieces();
  const auto lowest_price = [&](std::int32_t visit) {
    return pieces[curve.stops[cost_falls ? count - 1 - visit : visit]].price_low;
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

json::Value to_json(const std::optional<Number>& price) {
  return price ? json::real(price->to_double(), 8) : json::null;
}

}  // namespace

Curve curve_of(const Tree& tree, const std::optional<Plan>& plan, Goal goal, std::size_t limit) {
  Curve curve{side_for(tree, plan, goal), {}, {}};
  const std::size_t pieces = curve.frontier.pieces().size();
  const std::size_t count = std::min(pieces, limit);
  curve.stops.push_back(0);
  for (std::size_t stop = 1; stop < count; ++stop) {
    curve.stops.push_back(stop * (pieces - 1) / (count - 1));
  }
  if (const auto piece = piece_of(curve.frontier, plan)) {
    const auto stop = std::lower_bound(curve.stops.begin(), curve.stops.end(), *piece);
    curve.answer = stop - curve.stops.begin();
    if (*stop != *piece) curve.stops.insert(stop, *piece);
  }
  return curve;
}

json::Value to_json(const Curve& curve, const Sketch& sketch) {
  const auto pieces = curve.frontier.pieces();
  json::Array profit, cost, price_low, price_high;
  for (const std::size_t stop : curve.stops) {
    const Piece piece = pieces[stop];
    profit.add(json::real(piece.profit.to_double()));
    cost.add(json::real(piece.cost.to_double()));
    price_low.add(to_json(piece.price_low));
    price_high.add(to_json(piece.price_high));
  }
  json::Array cuts;
  for (const Cut& cut : merged(cuts_of(curve, sketch))) {
    for (const std::int32_t field : {cut.place, cut.from, cut.to}) cuts.add(std::to_string(field));
  }
  return json::object({
      {"pieces", std::to_string(pieces.size())},
      {"lower", json::boolean(curve.frontier.sense() == Sense::minimize)},
      {"answer", curve.answer ? std::to_string(*curve.answer) : json::null},
      {"profit", profit.value()},
      {"cost", cost.value()},
      {"priceLow", price_low.value()},
      {"priceHigh", price_high.value()},
      {"cuts", cuts.value()},
  });
}

}  // namespace prunus::report

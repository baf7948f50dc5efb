// The corners of a curve that the reader can stop at. `Pieces` is any list of Piece by rising cost.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "prunus/frontier.hpp"
#include "report/json.hpp"
#include "report/sketch.hpp"

namespace prunus::report {

/// A curve still looks smooth with this many corners.
inline constexpr std::size_t smooth_corners = 2000;

struct Stops {
  /// By rising cost. The two ends are always among them.
  std::vector<std::size_t> pieces;
  /// The stop that has the totals of the answer's plan, if any has.
  std::optional<std::size_t> answer{};
};

/// How many of the pieces cost less.
template <class Pieces>
std::size_t count_cheaper(const Pieces& pieces, const Number& cost) {
  std::size_t low = 0;
  for (std::size_t high = pieces.size(); low < high;) {
    const std::size_t middle = low + (high - low) / 2;
    if (pieces[middle].cost < cost) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

template <class Pieces>
std::optional<std::size_t> piece_of(const Pieces& pieces, const std::optional<Plan>& plan) {
  if (!plan) return std::nullopt;
  const std::size_t at = count_cheaper(pieces, plan->cost);
  if (at == pieces.size() || pieces[at].cost != plan->cost || pieces[at].profit != plan->profit) {
    return std::nullopt;
  }
  return at;
}

/// Every piece is a stop, or if there are more than `limit`, that many and the plan's own.
template <class Pieces>
Stops stops_of(const Pieces& pieces, const std::optional<Plan>& plan, std::size_t limit) {
  Stops stops{spread(pieces.size(), limit)};
  if (const auto piece = piece_of(pieces, plan)) {
    const auto stop = std::lower_bound(stops.pieces.begin(), stops.pieces.end(), *piece);
    stops.answer = stop - stops.pieces.begin();
    if (*stop != *piece) stops.pieces.insert(stop, *piece);
  }
  return stops;
}

/// Each stop's totals and prices, with one more member that gives their plans.
template <class Pieces>
json::Value to_json(const Pieces& pieces, const Stops& stops, Sense sense, std::string_view name,
                    const json::Value& plans) {
  json::Array profit, cost, price_low, price_high;
  for (const std::size_t stop : stops.pieces) {
    const auto& piece = pieces[stop];
    profit.add(json::real(piece.profit.to_double()));
    cost.add(json::real(piece.cost.to_double()));
    price_low.add(json::real(piece.price_low, 8));
    price_high.add(json::real(piece.price_high, 8));
  }
  return json::object({
      {"pieces", std::to_string(pieces.size())},
      {"lower", json::boolean(sense == Sense::minimize)},
      {"answer", stops.answer ? std::to_string(*stops.answer) : json::null},
      {"profit", profit.value()},
      {"cost", cost.value()},
      {"priceLow", price_low.value()},
      {"priceHigh", price_high.value()},
      {name, plans},
  });
}

}  // namespace prunus::report

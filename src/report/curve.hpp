// The frontier as the page walks along it.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "prunus/frontier.hpp"
#include "report/json.hpp"
#include "report/report.hpp"
#include "report/sketch.hpp"

namespace prunus::report {

struct Curve {
  Frontier frontier;
  /// The pieces that the reader can stop at, by rising cost. The two ends are always among them.
  std::vector<std::size_t> stops;
  /// The stop that has the totals of the answer's plan, if any has.
  std::optional<std::size_t> answer;
};

/// Every piece is a stop, or if there are more than `limit`, that many and the plan's own.
Curve curve_of(const Tree& tree, const std::optional<Plan>& plan, Goal goal, std::size_t limit);

/// Each stop's totals and prices, and the `cuts`: the ranges of stops at which a drawn node's line
/// is cut. A stop's plan is the nodes with no cut line above them, for costs of any sign.
json::Value to_json(const Curve& curve, const Sketch& sketch);

}  // namespace prunus::report

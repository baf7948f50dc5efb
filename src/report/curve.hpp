// A tree's frontier as the page walks along it.
#pragma once

#include <cstddef>
#include <optional>

#include "prunus/frontier.hpp"
#include "report/json.hpp"
#include "report/report.hpp"
#include "report/sketch.hpp"
#include "report/stops.hpp"

namespace prunus::report {

struct Curve {
  Frontier frontier;
  Stops stops;
};

/// The side of the hull that `goal` asks for.
Frontier side_for(const Tree& tree, const std::optional<Plan>& plan, Goal goal);
Curve curve_of(const Tree& tree, const std::optional<Plan>& plan, Goal goal, std::size_t limit);

/// Each stop's totals and prices, and the `cuts`: the ranges of stops at which a drawn node's line
/// is cut. A stop's plan is the nodes with no cut line above them, for costs of any sign.
json::Value to_json(const Curve& curve, const Sketch& sketch);

}  // namespace prunus::report

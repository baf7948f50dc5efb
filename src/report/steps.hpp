// The rollout as the page's table.
#pragma once

#include "report/curve.hpp"
#include "report/json.hpp"
#include "report/report.hpp"
#include "report/sketch.hpp"

namespace prunus::report {

/// A row for each step, with the first stop of the curve that includes it; in a summary, one row
/// for all the steps that lead to a stop. It is null if the tree has no rollout.
json::Value steps_json(const Answer& answer, const Curve& curve, const Sketch& sketch);

}  // namespace prunus::report

#include "report/steps.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "prunus/rollout.hpp"
#include "report/nodes.hpp"

namespace prunus::report {
namespace {

struct Row {
  std::size_t last_step;
  /// Its nodes are those of Rollout::order() from `begin` up to `end`.
  std::size_t begin;
  std::size_t end;
  /// One past the last stop if the row is in no best plan.
  std::size_t stop;
};

std::optional<Rollout> rollout_if_any(const Tree& tree) {
  try {
    return rollout(tree);
  } catch (const InvalidInput&) {
    return std::nullopt;  // a cost is negative
  }
}

std::vector<Row> rows_of(const Rollout& rollout, const Curve& curve, bool summary) {
  const auto pieces = curve.frontier.pieces();
  const auto steps = rollout.steps();
  std::vector<Row> rows{{0, 0, steps.front().nodes, 0}};
  std::optional<Number> lowest_price = pieces.front().price_low;
  for (std::size_t index = 1; index < steps.size(); ++index) {
    const Step step = steps[index];
    Row row{index, rows.back().end, rows.back().end + step.nodes, rows.back().stop};
    while (row.stop < curve.stops.size() && step.break_even <= lowest_price) {
      if (++row.stop < curve.stops.size()) lowest_price = pieces[curve.stops[row.stop]].price_low;
    }
    if (summary && row.stop == rows.back().stop) {
      row.begin = rows.back().begin;
      rows.pop_back();
    }
    rows.push_back(row);
  }
  return rows;
}

/// For each drawn node its step, or -1.
json::Value step_of_json(const Rollout& rollout, const Sketch& sketch) {
  const auto step_of = rollout.step_of();
  return json::array(sketch.nodes, [&](Node node) { return std::to_string(step_of[node]); });
}

}  // namespace

json::Value steps_json(const Answer& answer, const Curve& curve, const Sketch& sketch) {
  const std::optional<Rollout> rollout = rollout_if_any(answer.tree);
  if (!rollout) return json::null;
  const auto totals = rollout->totals();
  const std::vector<double> break_evens = rollout->break_evens();

  json::Array last, start, nodes, profit, cost, total_profit, total_cost, break_even, stop;
  Corner before;
  for (const Row& row : rows_of(*rollout, curve, sketch.nodes.size() < answer.tree.size())) {
    const bool empty = row.begin == row.end;
    const Corner after = empty ? before : totals[row.end - 1];
    last.add(std::to_string(row.last_step));
    start.add(empty ? json::null : id_json(answer, rollout->order()[row.begin]));
    nodes.add(std::to_string(row.end - row.begin));
    profit.add(json::real((after.profit - before.profit).to_double()));
    cost.add(json::real((after.cost - before.cost).to_double()));
    total_profit.add(json::real(after.profit.to_double()));
    total_cost.add(json::real(after.cost.to_double()));
    break_even.add(json::real(break_evens[row.last_step], 8));
    stop.add(std::to_string(row.stop));
    before = after;
  }
  return json::object({
      {"last", last.value()},
      {"start", start.value()},
      {"nodes", nodes.value()},
      {"profit", profit.value()},
      {"cost", cost.value()},
      {"totalProfit", total_profit.value()},
      {"totalCost", total_cost.value()},
      {"breakEven", break_even.value()},
      {"stop", stop.value()},
      {"ofNode", step_of_json(*rollout, sketch)},
  });
}

}  // namespace prunus::report

#include "prunus/budget.hpp"

#include "core/budget/search.hpp"
#include "core/hub.hpp"

namespace prunus {

using namespace detail;

namespace {

/// The highest total up to `limit` that differs from the root's by whole steps.
BigInt round_down(const Number& limit, Int128 root, Int128 step) {
  return (detail::floor(limit) - root) / step * step + root;
}

/// A goal that the first plan to qualify meets.
template <class T>
Goal<T> first_goal(const View<T>& view, const Scale& scale, bool seeks_profit,
                   const Number& limit) {
  const auto step_in = [&](const T* values) {
    return static_cast<T>(common_step(view.size - 1, [&](std::size_t i) { return values[i + 1]; }));
  };
  const Pair<T> step{step_in(view.profit), step_in(view.cost)};
  Pair<T> target{view.profit[0], view.total().cost};
  if (seeks_profit) {
    const BigInt most = round_down(limit / scale.cost_unit, view.cost[0], step.cost);
    if (most < view.cost[0]) {
      throw NoAnswer(Cause::infeasible, "no plan is within the budget of " + limit.to_string() +
                                            ": the cheapest costs " +
                                            scale.cost(view.cost[0]).to_string());
    }
    if (most < target.cost) target.cost = static_cast<T>(most.small());
  } else {
    const BigInt least = -round_down(-limit / scale.profit_unit, -view.profit[0], step.profit);
    const T richest = best_at(view, {0, 1}, Ties::largest).totals.profit;
    if (least > richest) {
      throw NoAnswer(Cause::infeasible, "no plan has a profit of " + limit.to_string() +
                                            ": the most is " + scale.profit(richest).to_string());
    }
    if (least > target.profit) target.profit = static_cast<T>(least.small());
  }
  return {seeks_profit, target, step};
}

/// Keeps what `best` has proved, and improves its other total if that is about as quick.
template <class T>
Choice<T> break_ties(const View<T>& view, const Goal<T>& proved, Choice<T> best, Effort& effort) {
  Goal<T> goal{!proved.seeks_profit, best.totals, proved.step};
  goal.beat(best.totals);
  effort.allow_only(effort.steps() + 200'000);
  BudgetSearch<T> search(goal, effort);
  search.run(view);
  return search.best ? std::move(*search.best) : std::move(best);
}

BudgetResult solve(const Tree& tree, bool seeks_profit, const Number& limit,
                   const BudgetOptions& options) {
  if (!(options.time_limit.count() >= 0)) {
    throw InvalidInput(Cause::bad_argument, "the time limit must be 0 or more");
  }
  refuse_negative_costs(tree, "cost", "a budget needs costs of 0 or more");
  Effort effort(options);
  return with_view(tree, Sense::maximize, [&]<class T>(const View<T>& view, const Scale& scale) {
    const Goal<T> goal = first_goal(view, scale, seeks_profit, limit);
    BudgetSearch<T> search(goal, effort);
    search.run(view);
    Choice<T> best = std::move(*search.best);
    const Int128 reached = seeks_profit ? best.totals.profit : -best.totals.cost;
    const Int128 bound = std::max(reached, search.open_bound.value_or(reached).small());
    if (!effort.stopped()) best = break_ties(view, goal, std::move(best), effort);
    if (is_hub_alone(Access::data(tree), best.selected)) best = nothing(view);
    return BudgetResult{make_plan(tree, scale, best),
                        bound == reached ? Status::optimal : Status::feasible,
                        seeks_profit ? scale.profit(bound) : scale.cost(-bound),
                        seeks_profit ? scale.profit(bound - reached) : scale.cost(bound - reached)};
  });
}

}  // namespace

BudgetResult best_under_budget(const Tree& tree, const Number& max_cost,
                               const BudgetOptions& options) {
  return solve(tree, true, max_cost, options);
}

BudgetResult cheapest_with_profit(const Tree& tree, const Number& min_profit,
                                  const BudgetOptions& options) {
  return solve(tree, false, min_profit, options);
}

}  // namespace prunus

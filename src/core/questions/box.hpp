// The totals that a plan must have to beat the best so far, within a budget or for a profit target.
// A score is a profit, or a cost negated, so that more is always better.
#pragma once

#include "core/questions/contest.hpp"
#include "prunus/budget.hpp"

namespace prunus::detail {

class Box {
 public:
  Box(const Network& network, bool seeks_profit, Number limit, Allowance& allowance);
  Box(const Box&) = delete;
  Box& operator=(const Box&) = delete;

  Number score(const Plan& plan) const { return seeks_profit_ ? plan.profit : -plan.cost; }
  bool holds(const Weight& totals) const;
  /// Within the budget, or short of the target.
  bool is_cheap_side(const Weight& totals) const;
  /// Every plan in the box has at least this net value.
  Number corner_value(const Number& price) const;
  /// The bound on the score that follows from one on the net value.
  Number bound(const Number& price, const Number& net_bound) const;
  bool could_beat(const Number& bound) const { return bound >= least_score(); }
  /// The same, by more than the caller's gap. It also tells the caller of the progress.
  bool is_open(const Number& bound) const;

  /// Gives a route to the tree's budget search.
  void enter(const std::function<Route()>& make_route) { contest_.enter(make_route); }

  struct Beaten {
    std::optional<Plan> plan;
    /// Unless the tree is settled.
    std::optional<Number> open_bound;
  };
  /// The tree's best plan, if it is in the box.
  Beaten beat_on(const Tree& tree, Allowance& allowance) const;

  /// Of the plans with the best profit, a cheaper one is better: so seeks the cheapest way to the
  /// same customers.
  void shorten(const Model& whole);

  NetworkPlan on_spanning_trees();
  /// No bound says that no plan is left in the box.
  NetworkPlan finish(const std::optional<Number>& bound) const;

 private:
  int sign() const { return seeks_profit_ ? 1 : -1; }
  Number least_score() const;
  BudgetResult search_tree(const Tree& tree, Steps steps, Allowance& allowance) const;

  const NetworkData& data_;
  bool seeks_profit_;
  Number limit_;
  Number step_;  // any two plans' scores differ by a multiple of it
  Allowance& allowance_;
  std::optional<Steps> steps_for_route_;  // no value: as much time as the caller allows
  bool may_start_ = false;
  Contest contest_;
};

}  // namespace prunus::detail

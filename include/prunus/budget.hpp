// The most profit for a cost, or the least cost for a profit. This is the tree knapsack, which is
// NP-hard: the search is exact and usually takes little more than the frontier, but it has limits.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>

#include "prunus/number.hpp"
#include "prunus/plan.hpp"
#include "prunus/tree.hpp"

namespace prunus {

/// At any of these the search returns its best plan so far, as Status::feasible.
struct BudgetOptions {
  std::chrono::duration<double> time_limit{60};
  /// Bytes for the search's partial plans, beyond the O(n) that it always needs.
  std::size_t memory_limit = std::size_t{2} << 30;
  /// Called often, on the caller's thread. Return true to stop.
  std::function<bool()> interrupted{};
};

struct BudgetResult {
  Plan plan;
  Status status;
  /// No plan within the budget has more profit; or none with the profit costs less.
  Number bound;
  /// The distance from the plan to the bound, in the same unit: 0 if it is optimal.
  Number gap;
};

/// Both throw InvalidInput for a negative cost, and NoAnswer if no plan qualifies. Once the answer
/// is proved, a bounded further search breaks ties, towards less cost or more profit.
BudgetResult best_under_budget(const Tree& tree, const Number& max_cost,
                               const BudgetOptions& options = {});
BudgetResult cheapest_with_profit(const Tree& tree, const Number& min_profit,
                                  const BudgetOptions& options = {});

}  // namespace prunus

// What the budget search is looking for, and what it may spend.
#pragma once

#include <chrono>
#include <cstddef>
#include <limits>

#include "core/numbers/wide.hpp"
#include "prunus/budget.hpp"

namespace prunus::detail {

/// Both questions are one: find a plan with at least this profit and at most this cost, then ask
/// for one step more of the one, or less of the other.
template <class T>
struct Goal {
  bool seeks_profit;
  Pair<T> target;
  Pair<T> step;  // any two plans' totals differ by multiples of these

  bool met_by(const Pair<T>& totals) const {
    return totals.profit >= target.profit && totals.cost <= target.cost;
  }
  void beat(const Pair<T>& totals) {
    if (seeks_profit) {
      target.profit = totals.profit + step.profit;
    } else {
      target.cost = totals.cost - step.cost;
    }
  }
};

class Effort {
 public:
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  explicit Effort(const BudgetOptions& options) : options_(options) {}

  std::size_t steps() const { return steps_; }
  bool stopped() const { return stopped_; }
  void allow_only(std::size_t more_steps) { most_steps_ = steps_ + more_steps; }

  /// Counts work that is about to be done, and says whether it may be.
  bool spend(std::size_t steps, std::size_t bytes = 0) {
    steps_ += steps;
    stopped_ = stopped_ || steps_ > most_steps_ || bytes > options_.memory_limit;
    if (!stopped_ && steps_ >= next_look_) {
      next_look_ = steps_ + 50'000;
      stopped_ = Clock::now() - start_ >= options_.time_limit ||
                 (options_.interrupted && options_.interrupted());
    }
    return !stopped_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  const BudgetOptions& options_;
  Clock::time_point start_ = Clock::now();
  std::size_t steps_ = 0;
  std::size_t most_steps_ = unlimited;
  std::size_t next_look_ = 0;
  bool stopped_ = false;
};

}  // namespace prunus::detail

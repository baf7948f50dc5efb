// The limits of the budget search, which `budget` and `check` share.
#pragma once

#include "cli/flags.hpp"
#include "cli/signals.hpp"
#include "prunus/budget.hpp"

namespace prunus::cli {

class SearchLimits {
 public:
  void declare(Flags& flags) {
    flags.measure("--time-limit", "S", "seconds to search each tree for a budget (60)", seconds_);
  }

  BudgetOptions options() const {
    return {.time_limit = std::chrono::duration<double>(seconds_), .interrupted = interrupted};
  }

  static std::string why_stopped() {
    return interrupted() ? "the search was interrupted"
                         : "the search reached its limit of time (--time-limit) or memory (2 GiB)";
  }

 private:
  double seconds_ = BudgetOptions().time_limit.count();
};

}  // namespace prunus::cli

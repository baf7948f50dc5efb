// Counts what a solver does, so that tests and benchmarks can show its bound without a clock.
#pragma once

#include <cstddef>
#include <vector>

#include "prunus/frontier.hpp"
#include "prunus/ratio.hpp"

namespace prunus::detail {

struct Work {
  /// Nodes visited, items compared, and links followed.
  std::size_t steps = 0;
  /// Theorem 2's Φ before each round of the linear algorithm.
  std::vector<std::size_t> potential;
};

Plan best_ratio(const Tree& tree, const RatioOptions& options, Work& work);

/// `general` takes the path for costs of any sign even where none is negative.
Frontier frontier(const Tree& tree, Sense sense, bool general, Work& work);

}  // namespace prunus::detail

// The plan with the best return on investment, profit / cost: the weighted maximum-mean subtree of
// Carlson and Eppstein (SWAT 2006, §3).
//
// Profits may have any sign. A plan of cost 0 is no candidate, but if it has a profit the ratio is
// unbounded. Costs may be negative as long as every plan's total is positive; otherwise the
// question is NP-hard (their Theorem 1) and every function here throws NoAnswer.
#pragma once

#include <cstdint>

#include "prunus/number.hpp"
#include "prunus/plan.hpp"
#include "prunus/tree.hpp"

namespace prunus {

/// All give the same plan. With negative costs, those that need them positive give way to the
/// frontier, in O(n log n).
enum class Algorithm : std::uint8_t {
  automatic,  ///< the tuned path, O(n)
  linear,     ///< the paper's §3.4, O(n)
  newton,     ///< Dinkelbach's iteration, O(n²) at worst
  bisect,     ///< O(n) for each bit of the answer
  megiddo,    ///< parametric search, O(n log n)
};

struct RatioOptions {
  Sense sense = Sense::maximize;
  /// Where the smallest of the tied plans would cost 0, `smallest` gives one with the fewest nodes
  /// among those that cost more.
  Ties ties = Ties::largest;
  Algorithm algorithm = Algorithm::automatic;
};

/// Throws NoAnswer if the ratio is unbounded, or if no plan has a positive cost.
Plan best_ratio(const Tree& tree, const RatioOptions& options = {});

/// Whether the best ratio is at least, or is greater than, `cutoff` (§3.2). O(n).
bool has_ratio_at_least(const Tree& tree, const Number& cutoff);
bool has_ratio_greater_than(const Tree& tree, const Number& cutoff);

}  // namespace prunus

// The plan with the best f(X, Y), where X is the total of the tree's profits and Y of its costs
// (Carlson and Eppstein, Corollary 2). Only the corners of the hull are tried, in O(n log n).
// Among corners of equal value, the first in the hull's order wins, with its largest plan.
#pragma once

#include <functional>
#include <string>

#include "prunus/number.hpp"
#include "prunus/plan.hpp"
#include "prunus/tree.hpp"

namespace prunus {

struct Optimum {
  /// X is plan.profit and Y is plan.cost.
  Plan plan;
  double value;
  Status status;
  /// Why the status is only `feasible`, in a sentence; otherwise empty.
  std::string doubt{};
};

/// The corners suffice for maximising a quasiconvex function or minimising a quasiconcave one. The
/// function is probed between and inside them: the status is `feasible` if that shows another
/// shape, and else `optimal_if_quasiconvex`. Throws InvalidInput if it is NaN or infinite at a
/// corner.
Optimum optimize(const Tree& tree, const std::function<double(double x, double y)>& objective,
                 Sense sense = Sense::maximize);

/// The least cost over reliability, X / Π(1 − p), where the tree's profits are the costs X and its
/// costs are the failure probabilities p. The plan's Y is Σ −ln(1 − p), so the value is X·e^Y;
/// the logarithms are rounded to doubles. Throws InvalidInput for a probability outside [0, 1), for
/// a root cost, or if some plan has X < 0.
Optimum least_cost_over_reliability(const Tree& tree);

/// The least X + k·√Y, from means X and variances Y, compared exactly.
/// Throws InvalidInput for a negative variance or k.
Optimum least_risk(const Tree& tree, const Number& k = 1);

/// The least X − Y², compared exactly.
Optimum least_variance(const Tree& tree);

}  // namespace prunus

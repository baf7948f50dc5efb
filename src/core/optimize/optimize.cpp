#include "prunus/optimize.hpp"

#include <cmath>
#include <sstream>

#include "core/frontier/data.hpp"
#include "core/optimize/probe.hpp"

namespace prunus {

using namespace detail;

namespace {

std::string describe(Point point) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(12);
  text << "X = " << point.x << ", Y = " << point.y;
  return text.str();
}

std::vector<Point> points_of(const Hull& hull) {
  const auto [xs, ys] = hull.approximations();
  std::vector<Point> points(xs.size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = {xs[i], ys[i]};
  return points;
}

/// The least X + term(Y). Doubles rule out the corners that are clearly worse, by far more than
/// their error; `less` decides among the others, exactly.
template <class Term, class Less>
Optimum least_exactly(const Tree& tree, Term term, Less less) {
  const Hull hull(tree);
  const std::vector<Point> points = points_of(hull);
  const auto value = [&](std::size_t i) { return points[i].x + term(points[i].y); };
  const auto error = [&](std::size_t i) {
    return (std::abs(points[i].x) + std::abs(term(points[i].y))) * 0x1p-40 + 0x1p-400;
  };
  std::size_t guess = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (value(i) < value(guess)) guess = i;
  }
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (value(i) - error(i) > value(guess) + error(guess)) continue;
    if (!best || less(hull[i], hull[*best])) best = i;
  }
  return {hull.plan(*best), value(*best), Status::optimal};
}

/// The sign of d + √a − √b, found by squaring twice.
int sign_with_roots(const Number& d, const Number& a, const Number& b) {
  if (d.sign() < 0) return -sign_with_roots(-d, b, a);
  const Number rational = d * d + a - b;
  return rational.sign() > 0 ? 1 : (d * d * a * 4 - rational * rational).sign();
}

/// −ln(1 − p) for each node.
std::vector<double> failure_weights(const Column& probabilities) {
  std::vector<double> weights = probabilities.to_doubles();
  for (std::size_t node = 0; node < weights.size(); ++node) {
    if (weights[node] > 0 && weights[node] < 0.5) {
      weights[node] = -std::log1p(-weights[node]);
      continue;
    }
    const Number survival = 1 - probabilities[node];
    if (survival.sign() <= 0 || survival > 1) {
      throw InvalidInput(Cause::bad_value,
                         "node " + std::to_string(node) + " has the failure probability " +
                             probabilities[node].to_string() + ", which is not in [0, 1)",
                         {static_cast<Node>(node)});
    }
    weights[node] = -std::log(survival.to_double());
  }
  return weights;
}

}  // namespace

Optimum optimize(const Tree& tree, const std::function<double(double x, double y)>& objective,
                 Sense sense) {
  const double sign = sense == Sense::maximize ? 1 : -1;
  const auto height = [&](Point point) { return sign * objective(point.x, point.y); };
  const Hull hull(tree);
  const std::vector<Point> points = points_of(hull);
  std::size_t best = 0;
  double highest = -HUGE_VAL;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double value = height(points[i]);
    if (!std::isfinite(value)) {
      throw InvalidInput(Cause::bad_argument,
                         std::string("the objective is ") +
                             (std::isnan(value) ? "not a number" : "infinite, not a number,") +
                             " for the plan with " + describe(points[i]));
    }
    if (value > highest) {
      best = i;
      highest = value;
    }
  }
  Optimum optimum{hull.plan(best), sign * highest, Status::optimal_if_quasiconvex};
  if (const std::optional<Point> bulge = find_bulge(points, best, height)) {
    optimum.status = Status::feasible;
    optimum.doubt = std::string("the objective is not ") +
                    (sense == Sense::maximize ? "quasiconvex" : "quasiconcave") + " around " +
                    describe(*bulge) + ", so a plan that is no corner of the hull may be better";
  }
  return optimum;
}

Optimum least_cost_over_reliability(const Tree& tree) {
  if (tree.options().root_cost.sign() != 0) {
    throw InvalidInput(Cause::bad_argument,
                       "a root cost would be added to the failure probabilities: put it in the "
                       "root's own X instead");
  }
  const Hull hull(Tree::from_parents(tree.parents(), tree.profits(), failure_weights(tree.costs()),
                                     tree.options())
                      .constrained(tree.constraints()));
  const std::vector<Point> points = points_of(hull);
  const auto logarithm = [&](std::size_t i) { return std::log(points[i].x) + points[i].y; };
  std::size_t best = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (std::signbit(points[i].x)) {
      const Plan plan = hull.plan(i);
      const Column costs = tree.profits();
      Node node = 0;
      while (!plan.contains(node) || costs[node].sign() >= 0) ++node;
      throw InvalidInput(Cause::bad_value,
                         "node " + std::to_string(node) + " has a negative cost, which gives a " +
                             "plan the total " + plan.profit.to_string() +
                             ": cost over reliability is quasiconcave only where that is positive",
                         {node});
    }
    if (logarithm(i) < logarithm(best)) best = i;
  }
  const auto [x, y] = points[best];
  return {hull.plan(best), x == 0 ? 0 : x * std::exp(y), Status::optimal};
}

Optimum least_risk(const Tree& tree, const Number& k) {
  if (k.sign() < 0) {
    throw InvalidInput(Cause::bad_argument, "the risk factor " + k.to_string() + " is negative");
  }
  const std::vector<double> variances = tree.costs().to_doubles();
  for (std::size_t node = 0; node < variances.size(); ++node) {
    if (variances[node] < 0) {
      throw InvalidInput(Cause::bad_value,
                         "node " + std::to_string(node) + " has a negative variance",
                         {static_cast<Node>(node)});
    }
  }
  refuse_negative_costs(tree, "variance", "a variance is 0 or more");
  const double factor = k.to_double();
  return least_exactly(
      tree, [&](double y) { return factor * std::sqrt(y); },
      [&](const Corner& a, const Corner& b) {
        return sign_with_roots(a.profit - b.profit, k * k * a.cost, k * k * b.cost) < 0;
      });
}

Optimum least_variance(const Tree& tree) {
  const auto exactly = [](const auto& totals) { return totals.profit - totals.cost * totals.cost; };
  Optimum optimum = least_exactly(
      tree, [](double y) { return -y * y; },
      [&](const Corner& a, const Corner& b) { return exactly(a) < exactly(b); });
  optimum.value = exactly(optimum.plan).to_double();
  return optimum;
}

}  // namespace prunus

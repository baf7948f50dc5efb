#include "prunus/optimize.hpp"

#include <cmath>
#include <sstream>

#include "core/frontier/data.hpp"
#include "core/optimize/failure.hpp"
#include "core/optimize/probe.hpp"
#include "prunus/net.hpp"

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

/// Far enough from both ends of a double's range that no product of two totals leaves it.
bool is_moderate(const Number& number) {
  const double size = std::abs(number.to_double());
  return size > 0x1p-300 && size < 0x1p300;
}

/// The corner with the least first(X) + second(Y). Doubles rule out those that are worse by far
/// more than their error, if `filter` allows it; `less` decides among the others.
template <class First, class Second, class Less>
Plan least_corner(const Hull& hull, bool filter, First first, Second second, Less less) {
  const std::vector<Point> points = points_of(hull);
  const auto value = [&](std::size_t i, double side) {
    const double a = first(points[i].x);
    const double b = second(points[i].y);
    return a + b + side * (std::abs(a) + std::abs(b) + 1) * 0x1p-40;
  };
  const Scale& scale = hull.scale();
  filter = filter && is_moderate(scale.profit_unit) && is_moderate(scale.cost_unit);
  double ceiling = HUGE_VAL;
  for (std::size_t i = 0; filter && i < points.size(); ++i)
    ceiling = std::min(ceiling, value(i, 1));
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (value(i, -1) > ceiling) continue;
    if (!best || less(hull[i], hull[*best])) best = i;
  }
  return hull.plan(*best);
}

/// The sign of d + √a − √b, found by squaring twice.
int sign_with_roots(const Number& d, const Number& a, const Number& b) {
  if (d.sign() < 0) return -sign_with_roots(-d, b, a);
  const Number rational = d * d + a - b;
  return rational.sign() > 0 ? 1 : (d * d * a * 4 - rational * rational).sign();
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
  const Tree weighed = with_failure_weights(tree);
  if (const Plan cheapest = best_net(weighed, 0, {Sense::minimize, Ties::smallest});
      cheapest.profit.sign() < 0) {
    const Column costs = tree.profits();
    Node node = 0;
    while (!cheapest.contains(node) || costs[node].sign() >= 0) ++node;
    throw InvalidInput(Cause::bad_value,
                       "node " + std::to_string(node) + " has a negative cost, which gives a " +
                           "plan the total " + cheapest.profit.to_string() +
                           ": cost over reliability is quasiconcave only where that is positive",
                       {node});
  }
  const Plan plan = least_corner(
      Hull(weighed), true, [](double x) { return std::log(x); }, std::identity(),
      [](const Corner& a, const Corner& b) {
        if (a.profit * b.profit == 0 || a.cost == b.cost) return a.profit < b.profit;
        return std::log1p((a.profit / b.profit - 1).to_double()) < (b.cost - a.cost).to_double();
      });
  const double x = plan.profit.to_double();
  return {plan, x == 0 ? 0 : x * std::exp(plan.cost.to_double()), Status::optimal};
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
  const auto deviations = [factor = k.to_double()](double y) { return factor * std::sqrt(y); };
  const Plan plan = least_corner(Hull(tree), k == 0 || is_moderate(k), std::identity(), deviations,
                                 [&](const Corner& a, const Corner& b) {
                                   return sign_with_roots(a.profit - b.profit, k * k * a.cost,
                                                          k * k * b.cost) < 0;
                                 });
  return {plan, plan.profit.to_double() + std::sqrt((k * k * plan.cost).to_double()),
          Status::optimal};
}

Optimum least_variance(const Tree& tree) {
  const auto exactly = [](const auto& totals) { return totals.profit - totals.cost * totals.cost; };
  const Plan plan = least_corner(
      Hull(tree), true, std::identity(), [](double y) { return -y * y; },
      [&](const Corner& a, const Corner& b) { return exactly(a) < exactly(b); });
  return {plan, exactly(plan).to_double(), Status::optimal};
}

}  // namespace prunus

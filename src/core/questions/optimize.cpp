// An objective of two totals, on each route that the frontier found.
#include <cfloat>
#include <set>

#include "core/questions/frontier.hpp"

namespace prunus {

using namespace detail;

namespace {

NetworkOptimum best_on_routes(const Network& network, const SearchOptions& search, Sense sense,
                              const std::function<Optimum(const Tree&)>& ask) {
  std::optional<Optimum> best;
  const int sign = sign_of(sense);
  Contest contest(network, search, [&](const Tree& tree) {
    const Optimum optimum = ask(tree);
    if (!best || sign * optimum.value > sign * best->value) best = optimum;
    return Contest::Entry{optimum.plan, sign * std::clamp(optimum.value, -DBL_MAX, DBL_MAX)};
  });
  const bool searched = is_searched(network, search);
  if (!searched || !network.roots().empty()) contest.enter_spanning_trees();
  if (searched) {
    Allowance allowance = Allowance::for_question(network, search);
    const auto model = std::make_shared<const Model>(network);
    allowance.keep_back_for_answer();
    // A third is left for trying the routes.
    const Envelope envelope = allowance.within(
        allowance.left() / 3 * 2, [&](Allowance& share) { return search_frontier(model, share); });
    std::set<Envelope::Source> tried;
    for (const Envelope::Point& point : envelope.points) {
      if (allowance.halted() && contest.has_plan()) break;
      if (tried.insert(point.source).second) contest.enter(*point.source);
      allowance.spend(model->route_steps());
    }
  }
  NetworkPlan plan = contest.plan();
  const bool for_tree = best->status == Status::optimal && !is_tree(Access::data(network));
  plan.status = for_tree ? Status::optimal_for_tree : best->status;
  return {plan, best->value, plan.status, best->doubt};
}

}  // namespace

NetworkOptimum optimize(const Network& network,
                        const std::function<double(double x, double y)>& objective, Sense sense,
                        const SearchOptions& search) {
  return best_on_routes(network, search, sense,
                        [&](const Tree& tree) { return optimize(tree, objective, sense); });
}

NetworkOptimum least_cost_over_reliability(const Network& network, const SearchOptions& search) {
  return best_on_routes(network, search, Sense::minimize,
                        [](const Tree& tree) { return least_cost_over_reliability(tree); });
}

NetworkOptimum least_risk(const Network& network, const Number& k, const SearchOptions& search) {
  return best_on_routes(network, search, Sense::minimize,
                        [&](const Tree& tree) { return least_risk(tree, k); });
}

NetworkOptimum least_variance(const Network& network, const SearchOptions& search) {
  return best_on_routes(network, search, Sense::minimize,
                        [](const Tree& tree) { return least_variance(tree); });
}

}  // namespace prunus

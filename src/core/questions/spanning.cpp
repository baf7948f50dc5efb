// The questions about a network, on its spanning trees.
#include "core/questions/contest.hpp"
#include "prunus/budget.hpp"

namespace prunus {

using namespace detail;

struct detail::NetworkFrontierData {
  Route route;
  Frontier curve;
  std::vector<Piece> pieces;
  Status status;
  std::vector<Corner> ceiling{};
  std::optional<Number> gap{};
};

namespace {

Route ratio_route(const Network& network, const SearchOptions& search) {
  try {
    return best_ratio(network, {}, search).route();
  } catch (const NoAnswer&) {
    return spanning_route(
        network, search.routing == Routing::search ? Routing::shortest_path : search.routing);
  }
}

NetworkPlan on_trees(const Network& network, const SearchOptions& search, int sign,
                     const std::function<BudgetResult(const Tree&, const BudgetOptions&)>& ask) {
  return Contest(network, search,
                 [&](const Tree& tree) {
                   const BudgetResult result =
                       ask(tree, {search.time_limit, search.memory_limit, search.interrupted});
                   return Contest::Entry{result.plan,
                                         sign > 0 ? result.plan.profit : -result.plan.cost,
                                         result.status == Status::optimal};
                 })
      .finish_on_spanning_trees(sign);
}

NetworkOptimum best_optimum(const Network& network, const SearchOptions& search, Sense sense,
                            const std::function<Optimum(const Tree&)>& ask) {
  std::optional<Optimum> best;
  const NetworkPlan plan =
      Contest(network, search, [&](const Tree& tree) {
        const Optimum optimum = ask(tree);
        if (!best || sign_of(sense) * optimum.value > sign_of(sense) * best->value) best = optimum;
        return Contest::Entry{optimum.plan, sign_of(sense) * optimum.value, false};
      }).finish_on_spanning_trees();
  return {plan, best->value,
          best->status == Status::optimal && network.loops() > 0 ? Status::optimal_for_tree
                                                                 : best->status,
          best->doubt};
}

}  // namespace

NetworkPlan best_net(const Network& network, const Number& price, const NetOptions& options,
                     const SearchOptions& search) {
  return Contest(network, search,
                 [&](const Tree& tree) {
                   const Plan plan = best_net(tree, price, options);
                   return Contest::Entry{plan, plan.net(price) * sign_of(options.sense)};
                 })
      .finish_on_spanning_trees(sign_of(options.sense));
}
NetworkPlan best_ratio(const Network& network, const RatioOptions& options,
                       const SearchOptions& search) {
  return Contest(network, search,
                 [&](const Tree& tree) {
                   const Plan plan = best_ratio(tree, options);
                   return Contest::Entry{plan, plan.ratio() * sign_of(options.sense)};
                 })
      .finish_on_spanning_trees(sign_of(options.sense));
}
NetworkPlan best_under_budget(const Network& network, const Number& max_cost,
                              const SearchOptions& search) {
  return on_trees(network, search, 1, [&](const Tree& tree, const BudgetOptions& limits) {
    return best_under_budget(tree, max_cost, limits);
  });
}
NetworkPlan cheapest_with_profit(const Network& network, const Number& min_profit,
                                 const SearchOptions& search) {
  return on_trees(network, search, -1, [&](const Tree& tree, const BudgetOptions& limits) {
    return cheapest_with_profit(tree, min_profit, limits);
  });
}
NetworkFrontier frontier(const Network& network, Sense sense, const SearchOptions& search) {
  const Route route = ratio_route(network, search);
  const Frontier curve = frontier(route.tree(), sense);
  const auto pieces = curve.pieces();
  return Access::wrap<NetworkFrontier>(
      NetworkFrontierData{route,
                          curve,
                          {pieces.begin(), pieces.end()},
                          network.loops() == 0 ? Status::optimal : Status::optimal_for_tree});
}
const std::vector<Piece>& NetworkFrontier::pieces() const { return data_->pieces; }
std::size_t NetworkFrontier::piece_at(const Number& price, Ties ties) const {
  return data_->curve.piece_at(price, ties);
}
NetworkPlan NetworkFrontier::plan_at(const Number& price, Ties ties) const {
  return plan_along(data_->route, data_->curve.plan_at(price, ties));
}
NetworkPlan NetworkFrontier::plan(std::size_t piece, Ties ties) const {
  return plan_along(data_->route, data_->curve.plan(piece, ties));
}
Status NetworkFrontier::status() const { return data_->status; }
const std::vector<Corner>& NetworkFrontier::ceiling() const { return data_->ceiling; }
const std::optional<Number>& NetworkFrontier::gap() const { return data_->gap; }
const Route& NetworkFrontier::route() const { return data_->route; }
NetworkRollout rollout(const Network& network, const SearchOptions& search) {
  const Route route = ratio_route(network, search);
  return {route, rollout(route.tree())};
}
NetworkOptimum optimize(const Network& network,
                        const std::function<double(double x, double y)>& objective, Sense sense,
                        const SearchOptions& search) {
  return best_optimum(network, search, sense,
                      [&](const Tree& tree) { return optimize(tree, objective, sense); });
}
NetworkOptimum least_cost_over_reliability(const Network& network, const SearchOptions& search) {
  return best_optimum(network, search, Sense::minimize,
                      [&](const Tree& tree) { return least_cost_over_reliability(tree); });
}
NetworkOptimum least_risk(const Network& network, const Number& k, const SearchOptions& search) {
  return best_optimum(network, search, Sense::minimize,
                      [&](const Tree& tree) { return least_risk(tree, k); });
}
NetworkOptimum least_variance(const Network& network, const SearchOptions& search) {
  return best_optimum(network, search, Sense::minimize,
                      [&](const Tree& tree) { return least_variance(tree); });
}

}  // namespace prunus

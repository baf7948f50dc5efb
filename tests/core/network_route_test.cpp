// Making networks, their spanning trees, and a caller's own plans.
#include <gtest/gtest.h>

#include "small_networks.hpp"

namespace prunus::test {
namespace {

using Flags = std::vector<std::uint8_t>;

/// A ring through the root, and a customer at 3 whom neither spanning tree serves best.
Network ring(const NetworkOptions& options = {}) {
  const std::vector<Edge> edges{{0, 1}, {1, 3}, {0, 2}, {2, 3}, {1, 2}};
  return Network::from_edges(edges, {0}, {0, 0, 30, 30}, {4, 6, 9, 5, 8}, options);
}

template <class Call>
std::pair<Cause, std::vector<Node>> fault_of(Call call) {
  try {
    call();
  } catch (const Error& error) {
    return {error.cause(), error.nodes()};
  }
  ADD_FAILURE() << "nothing was thrown";
  return {};
}

TEST(Network, RefusesWhatDoesNotFit) {
  const std::vector<Edge> edges{{0, 1}, {1, 2}};
  EXPECT_EQ(fault_of([&] { Network::from_edges(edges, {0}, {1, 1}, {1, 1}); }),
            std::pair(Cause::bad_value, std::vector<Node>{1}));
  EXPECT_THROW(Network::from_edges(edges, {3}, {1, 1, 1}, {1, 1}), InvalidInput);
  EXPECT_THROW(Network::from_edges(edges, {0}, {1, 1, 1}, {1}), InvalidInput);
  EXPECT_THROW(ring({.one_way = {5}}), InvalidInput);
  EXPECT_THROW(ring().constrained({}, {.required = {5}}), InvalidInput);
  EXPECT_THROW(best_net(ring(), 1, {}, {.gap = -1}), InvalidInput);
  EXPECT_THROW(best_net(ring(), 1, {}, {.start = best_net(ring())}), InvalidInput);
}

TEST(Network, NamesWhatIsInTheWay) {
  EXPECT_EQ(best_net(ring().constrained({.required = {3}, .forbidden = {2}})).cost, 10);
  const auto [cause, nodes] =
      fault_of([] { ring().constrained({.required = {3}, .forbidden = {2}}, {.forbidden = {0}}); });
  EXPECT_EQ(cause, Cause::conflict);
  EXPECT_EQ(nodes.at(0), 3);
}

TEST(Network, SearchBeatsBothSpanningTrees) {
  EXPECT_EQ(ring().loops(), 2U);
  const NetworkPlan plan = best_net(ring());
  EXPECT_EQ(plan.edges(), (Flags{0, 0, 1, 1, 0}));
  EXPECT_EQ(plan.route().routing(), Routing::search);
  for (const auto& [routing, cost] :
       {std::pair(Routing::shortest_path, 19), {Routing::min_spanning, 15}}) {
    const NetworkPlan on_tree = best_net(ring(), 1, {}, {.routing = routing});
    EXPECT_EQ(on_tree.cost, cost);
    EXPECT_EQ(on_tree.status, Status::optimal_for_tree);
    EXPECT_EQ(on_tree.bound, std::nullopt);
  }
}

TEST(Network, WhatCannotBeSearchedHasNoBound) {
  const std::vector<Edge> edges{{0, 1}, {1, 2}, {2, 0}};
  const Network gaining = Network::from_edges(edges, {0}, {0, 1, 1}, {1, -1, 1});
  const Network losing = Network::from_edges(edges, {0}, {-9, 1, 1}, {1, 1, 1});
  for (const NetworkPlan& plan : {best_net(ring(), -1), best_net(ring(), 1, {Sense::minimize}),
                                  best_net(gaining), best_ratio(losing)}) {
    EXPECT_NE(plan.route().routing(), Routing::search);
    EXPECT_EQ(plan.status, Status::optimal_for_tree);
    EXPECT_EQ(plan.bound, std::nullopt);
  }
  EXPECT_THROW(best_net(Network::from_edges(edges, any_root, {0, 1, 1}, {1, 1, 1}), -1),
               InvalidInput);
}

TEST(Network, OwnPlansAreTotalledOrRefused) {
  const Flags all{1, 1, 1, 1};
  EXPECT_EQ(plan_of(ring(), all, Flags{1, 1, 1, 1, 1}).cost, 32);
  EXPECT_EQ(plan_by_parents(ring(), all).cost, 15);
  EXPECT_EQ(plan_by_parents(ring(), all, std::vector<Node>{-1, 2, 0, -1}).cost, 22);
  const auto refused = [](Node node) { return std::pair(Cause::infeasible, std::vector{node}); };
  EXPECT_EQ(fault_of([&] { plan_of(ring(), all, Flags{1, 0, 1, 0, 0}); }), refused(3));
  EXPECT_EQ(fault_of([] { plan_of(ring(), Flags{1, 1, 0, 0}, Flags{1, 1, 0, 0, 0}); }), refused(3));
  EXPECT_EQ(fault_of([] { plan_by_parents(ring(), Flags{1, 0, 0, 1}); }), refused(3));
  EXPECT_EQ(fault_of([] { plan_by_parents(ring(), Flags{0, 1, 0, 0}); }), refused(0));
}

TEST(Network, AStartLeavesNoEdgeHanging) {
  const std::vector<Edge> edges{{0, 1}, {0, 2}, {1, 2}};
  const Network network = Network::from_edges(edges, {0}, {0, 5, -1}, {1, 1, 0});
  const NetworkPlan start =
      plan_of(network, Flags{1, 1, 1}, Flags{1, 1, 1}, std::vector<Node>{-1, 0, 0});
  EXPECT_EQ(best_net(network, 1, {}, {.start = start}).edges(), (Flags{1, 0, 0}));
}

TEST(Network, ABudgetThatIsStoppedKeepsItsStart) {
  std::mt19937 random(3);
  const Network network = street_grid(random, 14).network();
  const NetworkPlan best = best_under_budget(network, 4000);
  const SearchOptions at_once{.time_limit = std::chrono::seconds(0), .start = best};
  EXPECT_EQ(best_under_budget(network, 4000, at_once).profit, best.profit);
  EXPECT_LE(cheapest_with_profit(network, best.profit, at_once).cost, best.cost);
}

TEST(Network, AnyRootSaysWhenThereIsNoAnswer) {
  const std::vector<Edge> apart{{0, 1}, {2, 3}};
  const Network network =
      Network::from_edges(apart, any_root, {0, 0, 0, 0}, {1, 1}, {.one_way = {0}});
  EXPECT_THROW(best_net(network.constrained({.required = {1, 2}})), NoAnswer);
  EXPECT_EQ(best_net(network.constrained({.required = {0, 1}})).cost, 1);
}

TEST(Network, OptimizeTriesTheFrontiersRoutes) {
  const NetworkOptimum best =
      optimize(ring(), [](double profit, double cost) { return profit - cost; });
  EXPECT_EQ(best.value, 46);
  EXPECT_EQ(least_variance(ring()).status, Status::optimal_for_tree);
}

}  // namespace
}  // namespace prunus::test

// Every question about a network, against enumeration.
#include <gtest/gtest.h>

#include "small_networks.hpp"

namespace prunus::test {
namespace {

using AllTotals = std::set<std::pair<Number, Number>>;

template <class Score>
std::optional<Number> best_score(const AllTotals& all, Score score) {
  std::optional<Number> best;
  for (const auto& [profit, cost] : all)
    best = std::max(best, std::optional<Number>(score(profit, cost)));
  return best;
}

Number best_net_of(const AllTotals& all, const Number& price) {
  return *best_score(
      all, [&](const Number& profit, const Number& cost) { return profit - price * cost; });
}

/// The plan is one of the network's, and reads back with the same totals.
void expect_real(const Network& network, const NetworkPlan& plan, const AllTotals& all) {
  EXPECT_TRUE(all.contains({plan.profit, plan.cost})) << plan.profit << " for " << plan.cost;
  const std::vector<std::uint8_t> selected = plan.selected();
  EXPECT_EQ(std::count(selected.begin(), selected.end(), 1), plan.nodes);
  const NetworkPlan again = plan_of(network, selected, plan.edges(), plan.route().parents());
  EXPECT_EQ(again.edges(), plan.edges());
  EXPECT_EQ(again.profit, plan.profit);
  EXPECT_EQ(again.cost, plan.cost);
}

void expect_proved(const NetworkPlan& plan, const Number& value, const Number& best) {
  EXPECT_EQ(value, best);
  EXPECT_EQ(plan.status, Status::optimal);
  EXPECT_EQ(plan.bound, best);
  EXPECT_EQ(plan.gap, Number());
}

/// Calls check(small, network, all totals) for seeded networks that have a plan. A quarter of them
/// have numbers that need 128 or 256 bits at a price.
template <class Check>
void for_small_networks(unsigned seed, int count, Check check) {
  for (int i = 0; i < count && !testing::Test::HasFailure(); ++i) {
    std::mt19937 random(seed * 1'000'000 + i);
    SmallNetwork small = random_network(random);
    if (i % 4 == 3) {
      small.profit_spread = Number::parse(i % 8 == 3 ? "1e15" : "1e33");
      small.cost_spread = small.profit_spread * 3 + 1;
    }
    SCOPED_TRACE(small.describe());
    const AllTotals all = small.all_totals();
    if (all.empty()) {
      EXPECT_THROW(best_net(small.network()), NoAnswer);
    } else {
      check(small, small.network(), all, random);
    }
  }
}

TEST(SmallNetworks, Net) {
  for_small_networks(
      1, 1500,
      [](const SmallNetwork&, const Network& network, const AllTotals& all, std::mt19937& random) {
        for (const Number& price : {Number(0), Number(1), Number(random() % 30) / 7, Number(0.7),
                                    Number::parse("1e-60") + 1}) {
          const NetworkPlan plan =
              best_net(network, price, {.ties = static_cast<Ties>(random() % 2)});
          expect_real(network, plan, all);
          EXPECT_GE(*plan.bound, best_net_of(all, price));
          // Only where the price and the numbers are both at the limit is there any rounding.
          if (plan.status == Status::optimal || plan.cost < 1'000'000)
            expect_proved(plan, plan.net(price), best_net_of(all, price));
        }
      });
}

TEST(SmallNetworks, NetTakesNegativeCostsOnNodes) {
  for_small_networks(
      2, 300, [](SmallNetwork small, const Network&, const AllTotals&, std::mt19937& random) {
        small.optional_roots = false;
        for (auto& node : small.nodes) node.cost -= static_cast<int>(random() % 4);
        const AllTotals all = small.all_totals();
        if (all.empty()) return;
        const NetworkPlan plan = best_net(small.network(), 2);
        expect_proved(plan, plan.net(2), best_net_of(all, 2));
      });
}

TEST(SmallNetworks, Ratio) {
  for_small_networks(
      3, 1500,
      [](const SmallNetwork&, const Network& network, const AllTotals& all, std::mt19937& random) {
        const bool unbounded = std::any_of(all.begin(), all.end(), [](const auto& totals) {
          return totals.second == 0 && totals.first > 0;
        });
        const auto best = best_score(all, [](const Number& profit, const Number& cost) {
          return cost == 0 ? std::nullopt : std::optional(profit / cost);
        });
        if (unbounded || !best) {
          EXPECT_THROW(best_ratio(network), Error);
        } else if (best->sign() > 0) {
          const NetworkPlan plan = best_ratio(network, {.ties = static_cast<Ties>(random() % 2)});
          expect_real(network, plan, all);
          expect_proved(plan, plan.ratio(), *best);
        }
      });
}

TEST(SmallNetworks, BudgetAndTarget) {
  for_small_networks(
      4, 1000,
      [](const SmallNetwork&, const Network& network, const AllTotals& all, std::mt19937& random) {
        for (int i = 0; i < 3; ++i) {
          const auto some = *std::next(all.begin(), random() % all.size());
          const Number max_cost = some.second - Number(random() % 2) / 2;
          const auto most = best_score(all, [&](const Number& profit, const Number& cost) {
            return cost <= max_cost ? std::optional(profit) : std::nullopt;
          });
          if (most) {
            const NetworkPlan plan = best_under_budget(network, max_cost);
            expect_real(network, plan, all);
            EXPECT_LE(plan.cost, max_cost);
            expect_proved(plan, plan.profit, *most);
          } else {
            EXPECT_THROW(best_under_budget(network, max_cost), NoAnswer);
          }
          const Number min_profit = some.first + Number(random() % 2) / 2;
          const auto least = best_score(all, [&](const Number& profit, const Number& cost) {
            return profit >= min_profit ? std::optional(-cost) : std::nullopt;
          });
          if (least) {
            const NetworkPlan plan = cheapest_with_profit(network, min_profit);
            expect_real(network, plan, all);
            EXPECT_GE(plan.profit, min_profit);
            expect_proved(plan, plan.cost, -*least);
          } else {
            EXPECT_THROW(cheapest_with_profit(network, min_profit), NoAnswer);
          }
        }
      });
}

TEST(SmallNetworks, Frontier) {
  for_small_networks(
      5, 800, [](const SmallNetwork&, const Network& network, const AllTotals& all, std::mt19937&) {
        if (network.loops() == 0 && !network.roots().empty()) return;
        const NetworkFrontier curve = frontier(network);
        EXPECT_EQ(curve.status(), Status::optimal);
        EXPECT_EQ(curve.gap(), Number());
        EXPECT_EQ(curve.pieces().front().price_high, std::nullopt);
        EXPECT_EQ(curve.pieces().back().price_low, Number());
        for (std::size_t i = 0; i < curve.pieces().size(); ++i) {
          const Piece& piece = curve.pieces()[i];
          const Number high = piece.price_high.value_or(Number::parse("1e50"));
          EXPECT_LT(*piece.price_low, high);
          for (const Number& price : {*piece.price_low, high}) {
            EXPECT_EQ(piece.profit - price * piece.cost, best_net_of(all, price));
            expect_proved(curve.plan_at(price), curve.plan_at(price).net(price),
                          best_net_of(all, price));
          }
          const NetworkPlan plan = curve.plan(i);
          expect_real(network, plan, all);
          EXPECT_EQ(std::pair(plan.profit, plan.cost), std::pair(piece.profit, piece.cost));
        }
      });
}

TEST(SmallNetworks, RolloutPassesThroughTheBestRatio) {
  for_small_networks(
      6, 400,
      [](const SmallNetwork& small, const Network& network, const AllTotals& all, std::mt19937&) {
        const auto best = best_score(all, [](const Number& profit, const Number& cost) {
          return cost == 0 ? std::nullopt : std::optional(profit / cost);
        });
        if (small.root_cost == 0 || !best || best->sign() <= 0) return;
        Corner sum;
        bool passed = false;
        for (const Step& step : rollout(network).rollout.steps()) {
          sum = {sum.profit + step.profit, sum.cost + step.cost};
          EXPECT_TRUE(all.contains({sum.profit, sum.cost}));
          passed = passed || (sum.cost != 0 && sum.profit / sum.cost == *best);
        }
        EXPECT_TRUE(passed);
      });
}

TEST(SmallNetworks, EveryBoundIsTrueWhereverTheSearchStops) {
  for_small_networks(
      7, 600,
      [](const SmallNetwork& small, const Network& network, const AllTotals& all,
         std::mt19937& random) {
        const SearchOptions at_once{.time_limit = std::chrono::seconds(0)};
        const NetworkPlan plan = best_net(network, 1, {}, at_once);
        expect_real(network, plan, all);
        EXPECT_GE(*plan.bound, best_net_of(all, 1));
        EXPECT_EQ(*plan.gap, *plan.bound - plan.net(1));

        const NetworkFrontier curve = frontier(network, Sense::maximize, at_once);
        for (const Number& price : {Number(0), Number(random() % 30) / 7, Number::parse("1e40")}) {
          const NetworkPlan at_price = curve.plan_at(price);
          EXPECT_GE(*at_price.bound, best_net_of(all, price));
          EXPECT_LE(*at_price.gap, curve.gap().value_or(*at_price.gap));
        }
        const auto some = *std::next(all.begin(), random() % all.size());
        try {
          EXPECT_GE(*best_under_budget(network, some.second, at_once).bound, some.first);
          EXPECT_LE(*cheapest_with_profit(network, some.first, at_once).bound, some.second);
        } catch (const NoAnswer& error) {
          EXPECT_TRUE(std::string(error.what()).starts_with("the search stopped") ||
                      network.loops() == 0)
              << error.what();
        }
        if (small.root_cost == 0 || small.roots.empty() || some.first <= 0) return;
        const NetworkPlan by_ratio = best_ratio(network, {}, at_once);
        EXPECT_GE(by_ratio.bound.value_or(some.first / some.second), some.first / some.second);
      });
}

}  // namespace
}  // namespace prunus::test

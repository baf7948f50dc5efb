#include <numeric>

#include "support.hpp"

namespace prunus::test {
namespace {

constexpr std::int64_t impossible = INT64_MIN / 2;

/// The most profit for each budget up to `most`, by the textbook table. For parents before
/// children.
std::vector<std::int64_t> table_of(const Arrays& arrays, std::int64_t most) {
  std::vector<std::vector<Node>> children(arrays.size());
  for (Node i = 1; i < arrays.size(); ++i) children[arrays.parent[i]].push_back(i);
  using Table = std::vector<std::int64_t>;
  const std::function<Table(Node, const Table&)> with = [&](Node node, const Table& before) {
    Table table(most + 1, impossible);
    for (std::int64_t budget = arrays.cost[node]; budget <= most; ++budget) {
      table[budget] = before[budget - arrays.cost[node]] + arrays.profit[node];
    }
    for (const Node child : children[node]) {
      const Table taken = with(child, table);
      for (std::int64_t b = 0; b <= most; ++b) table[b] = std::max(table[b], taken[b]);
    }
    return table;
  };
  return with(0, Table(most + 1, 0));
}

void expect_proved(const BudgetResult& result, const Number& value) {
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.bound, value);
  EXPECT_EQ(result.gap, 0);
}

void expect_enumerated(const Tree& tree, const std::vector<Listed>& plans, std::int64_t limit) {
  std::optional<std::pair<std::int64_t, std::int64_t>> richest;   // profit, then minus cost
  std::optional<std::pair<std::int64_t, std::int64_t>> cheapest;  // minus cost, then profit
  for (const Listed& plan : plans) {
    if (plan.cost <= limit) richest = std::max(richest, {{plan.profit, -plan.cost}});
    if (plan.profit >= limit) cheapest = std::max(cheapest, {{-plan.cost, plan.profit}});
  }
  const auto expect_totals = [&](const Plan& plan, std::int64_t profit, std::int64_t cost) {
    EXPECT_TRUE(plan.profit == profit && plan.cost == cost) << "limit " << limit;
    const Plan same = plan_of(tree, plan.selected());
    EXPECT_TRUE(same.profit == profit && same.cost == cost);
  };
  if (richest) {
    const BudgetResult result = best_under_budget(tree, Number(limit) + 0.5);
    expect_proved(result, richest->first);
    expect_totals(result.plan, richest->first, -richest->second);
  } else {
    EXPECT_EQ(cause_of([&] { best_under_budget(tree, limit); }), Cause::infeasible);
  }
  if (cheapest) {
    const BudgetResult result = cheapest_with_profit(tree, Number(limit) - 0.5);
    expect_proved(result, -cheapest->first);
    expect_totals(result.plan, cheapest->second, -cheapest->first);
  } else {
    EXPECT_EQ(cause_of([&] { cheapest_with_profit(tree, limit); }), Cause::infeasible);
  }
}

/// Subset sum with large even-handed numbers, which no bound helps with.
Arrays hard_instance() {
  Random random(9);
  Arrays arrays = families::uniform("star", 60, {0, 0}, {1LL << 54, 1LL << 55}, random);
  arrays.profit = arrays.cost;
  return arrays;
}

TEST(Budget, AgreesWithEnumeration) {
  Random random(1);
  for_small_trees({-1, 3}, {0, 3}, 8, [&](const Arrays& arrays) {
    expect_enumerated(arrays.tree(), all_plans(arrays), random.between(-1, 2 * arrays.size()));
  });
}

TEST(Budget, AgreesWithEnumerationUnderConstraints) {
  Random random(2);
  for (int round = 0; round < 600 && !HasFailure(); ++round) {
    Arrays arrays = families::uniform(families::shapes[round % 5], 12, {-9, 30}, {0, 20}, random);
    if (round % 2 == 0) arrays.parent[6] = no_parent;
    const TreeOptions options{round % 3, round % 4 < 2};
    const Constraints constraints = round % 7 < 3 ? Constraints{} : Constraints{{3}, {11}, {2}};
    SCOPED_TRACE(round);
    expect_enumerated(arrays.tree(options).constrained(constraints),
                      all_plans(arrays, options, constraints), random.between(0, 120));
  }
}

TEST(Budget, AgreesWithATableOnLargerTrees) {
  Random random(3);
  for (int round = 0; round < 60 && !HasFailure(); ++round) {
    Arrays arrays = families::uniform(families::shapes[round % 5], 300, {-10, 60}, {0, 60}, random);
    for (Node i = 0; i < arrays.size(); ++i) {
      if (round % 4 == 1) arrays.profit[i] = arrays.cost[i] + 6;  // strongly correlated
      if (round % 4 == 2) arrays.profit[i] = arrays.cost[i] = arrays.cost[i] * 2 + (i == 7);
      if (round % 4 == 3) arrays.profit[i] = i % 5 == 0 ? 1 : 0;
    }
    const std::int64_t budget = random.between(130, 6000);
    const auto table = table_of(arrays, budget);
    const std::int64_t least = std::find(table.begin(), table.end(), table.back()) - table.begin();
    SCOPED_TRACE(round);
    const BudgetResult richest = best_under_budget(arrays.tree(), budget);
    expect_proved(richest, table.back());
    expect_sound(arrays, richest.plan);
    EXPECT_TRUE(richest.plan.profit == table.back() && richest.plan.cost <= budget);
    const BudgetResult cheapest = cheapest_with_profit(arrays.tree(), table.back());
    expect_proved(cheapest, least);
    expect_sound(arrays, cheapest.plan);
    EXPECT_TRUE(cheapest.plan.profit >= table.back() && cheapest.plan.cost == least);

    // A cost unit 10^27 times finer changes nothing.
    const auto factor = detail::Int128{1'000'000'000'000'000'000} * 1'000'000'000;
    const Number fine = Number::parse("1e27");
    const BudgetResult wide = best_under_budget(enlarged(arrays, factor, factor), fine * budget);
    expect_proved(wide, fine * table.back());
  }
}

TEST(Budget, ProvesLargeTreesOfEveryShape) {
  for (const auto shape : families::shapes) {
    const Arrays arrays = families::standard(shape, 30'000);
    const Number budget = everything(arrays.tree()).cost / 4;
    const BudgetResult result = best_under_budget(arrays.tree(), budget);
    expect_proved(result, result.plan.profit);
    expect_sound(arrays, result.plan);
    EXPECT_GT(cheapest_with_profit(arrays.tree(), result.plan.profit + 1).plan.cost, budget);
  }
}

TEST(Budget, EachLimitLeavesAPlanWithItsBound) {
  const Arrays arrays = hard_instance();
  const Tree tree = arrays.tree();
  const std::int64_t half = std::reduce(arrays.cost.begin(), arrays.cost.end()) / 2;
  int polls = 0;
  for (const BudgetOptions& options :
       {BudgetOptions{.time_limit = std::chrono::seconds(0)},
        BudgetOptions{.memory_limit = 100'000},
        BudgetOptions{.interrupted = [&] { return ++polls % 3 == 0; }}}) {
    const BudgetResult richest = best_under_budget(tree, half, options);
    expect_sound(arrays, richest.plan);
    EXPECT_EQ(richest.status, Status::feasible);
    EXPECT_TRUE(richest.bound == half && richest.gap > 0 &&
                richest.plan.profit + richest.gap == half);
    const BudgetResult cheapest = cheapest_with_profit(tree, half, options);
    EXPECT_EQ(cheapest.status, Status::feasible);
    EXPECT_TRUE(cheapest.bound == half && cheapest.plan.cost - cheapest.gap == half);
  }
}

TEST(Budget, TheBoundHoldsWhereverTheSearchIsStopped) {
  const Tree tree = families::standard("deep", 20'000).tree();
  const Number budget = everything(tree).cost / 3;
  const Number best = best_under_budget(tree, budget).plan.profit;
  for (int allowed = 0; allowed < 12; ++allowed) {
    int polls = 0;
    const auto result =
        best_under_budget(tree, budget, {.interrupted = [&] { return polls++ >= allowed; }});
    EXPECT_TRUE(result.plan.profit <= best && best <= result.bound && result.plan.cost <= budget);
  }
}

TEST(Budget, RefusesNegativeCosts) {
  const Tree tree = Tree::from_parents({-1, 0, 0}, {1, 1, 1}, {5, -1, -1});
  EXPECT_EQ(error_of([&] { best_under_budget(tree, 9); })->nodes(), std::vector{1});
  EXPECT_EQ(error_of([&] { best_under_budget(tree.constrained({{1}}), 9); })->nodes(),
            std::vector{2});
}

}  // namespace
}  // namespace prunus::test

// Several optional roots with one root cost, which only a plan with some node pays.
#include "support.hpp"

namespace prunus::test {
namespace {

void expect_only_real_plans(const Tree& tree, const std::vector<Listed>& plans, Sense sense) {
  const int sign = sense == Sense::maximize ? 1 : -1;
  const auto expect_listed = [&](const Plan& plan) {
    EXPECT_TRUE(std::any_of(plans.begin(), plans.end(), [&](const Listed& listed) {
      return listed.nodes == bits_of(plan) && plan.profit == listed.profit &&
             plan.cost == listed.cost;
    }));
  };
  const Frontier curve = frontier(tree, sense);
  for (int sixths = -30; sixths <= 30; ++sixths) {
    const Number price = Number(sixths) / 6;
    std::int64_t best = INT64_MIN;
    for (const Listed& plan : plans)
      best = std::max(best, sign * (6 * plan.profit - sixths * plan.cost));
    const Plan plan =
        best_net(tree, price, {sense, sixths % 4 == 0 ? Ties::smallest : Ties::largest});
    const Piece piece = curve.pieces()[curve.piece_at(price)];
    expect_listed(plan);
    EXPECT_EQ(plan.net(price) * 6, sign * best);
    EXPECT_EQ(piece.profit - price * piece.cost, plan.net(price));
  }

  std::optional<Number> ratio;
  for (const Listed& plan : plans) {
    if (plan.nodes == 0) continue;
    if (plan.cost <= 0) return;
    ratio = std::max(ratio, {Number(sign * plan.profit) / plan.cost});
  }
  if (!ratio) return;
  for (const Ties ties : {Ties::largest, Ties::smallest}) {
    const Plan plan = best_ratio(tree, {sense, ties});
    expect_listed(plan);
    EXPECT_EQ(plan.ratio() * sign, *ratio);
  }
  EXPECT_TRUE(sign < 0 ||
              (has_ratio_at_least(tree, *ratio) && !has_ratio_greater_than(tree, *ratio)));
}

TEST(SharedRootCost, IsNeverPaidForNothing) {
  Random random(1);
  for (int round = 0; round < 1500 && !HasFailure(); ++round) {
    Arrays arrays =
        families::uniform("random", 2 + round % 5, {-4, round % 3}, {-(round % 2), 3}, random);
    arrays.parent[1] = arrays.parent[random.between(1, arrays.size() - 1)] = no_parent;
    const TreeOptions options{random.between(1, 4), true};
    const Constraints constraints{.forbidden =
                                      round % 7 == 0 ? std::vector{0, 1} : std::vector<Node>{}};
    SCOPED_TRACE(describe(arrays));
    for (const Sense sense : {Sense::maximize, Sense::minimize}) {
      expect_only_real_plans(arrays.tree(options).constrained(constraints),
                             all_plans(arrays, options, constraints), sense);
    }
  }
}

TEST(SharedRootCost, RefusesWhatItCannotDescribe) {
  const Tree losing = Tree::from_parents({-1, -1}, {-1, -1}, {0, 1}, {2, true});
  EXPECT_THROW(rollout(losing), InvalidInput);
  EXPECT_THROW(frontier(losing).events(), InvalidInput);
  EXPECT_EQ(best_under_budget(losing, 5).plan.cost, 0);
  EXPECT_THROW(Tree::from_parents({-1, -1}, {5, 7}, {4, 5}, {-1, true}), InvalidInput);
}

}  // namespace
}  // namespace prunus::test

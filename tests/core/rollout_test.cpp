#include <set>

#include "support.hpp"

namespace prunus::test {
namespace {

void expect_rollout(const Tree& tree) {
  const Rollout plan = rollout(tree);
  const std::vector<Node> parents = tree.parents();
  const auto steps = plan.steps();
  ASSERT_EQ(plan.order().size(), everything(tree).nodes);

  std::vector<std::uint8_t> built(tree.size());
  std::set<std::pair<Number, Number>> passed;
  Corner total;
  std::size_t place = 0;
  for (std::size_t index = 0; index < steps.size(); ++index) {
    const Step step = steps[index];
    for (std::size_t k = 0; k < step.nodes; ++k) {
      const Node node = plan.order()[place++];
      const Node above = parents[node];
      EXPECT_TRUE(above == no_parent || built[above] == 1);
      EXPECT_EQ(plan.step_of()[node], static_cast<int>(index));
      if (index > 0 && k > 0 && above != no_parent) {
        EXPECT_EQ(plan.step_of()[above], static_cast<int>(index));  // a step is connected
      }
      built[node] = 1;
      if (!step.break_even) continue;
      EXPECT_TRUE(best_net(tree, *step.break_even).contains(node));
      EXPECT_FALSE(best_net(tree, *step.break_even + 1e-9).contains(node));
    }
    total = {total.profit + step.profit, total.cost + step.cost};
    passed.emplace(total.profit, total.cost);
    if (step.nodes == 0) continue;
    const Corner running = plan.totals()[place - 1];
    EXPECT_TRUE(running.profit == total.profit && running.cost == total.cost);
    EXPECT_EQ(plan_of(tree, built).profit, total.profit);
  }
  for (const Piece& piece : frontier(tree).pieces()) {
    EXPECT_TRUE(passed.contains({piece.profit, piece.cost}));
  }
  const std::vector<double> prices = plan.break_evens();
  EXPECT_TRUE(std::is_sorted(prices.rbegin(), prices.rend()));
}

TEST(Rollout, PassesEveryCornerOnSmallTrees) {
  for_small_trees({-1, 2}, {0, 2}, 4, [](const Arrays& arrays) { expect_rollout(arrays.tree()); });
}

TEST(Rollout, KeepsToRootsAndConstraints) {
  Random random(1);
  for (int round = 0; round < 200 && !HasFailure(); ++round) {
    Arrays arrays = families::uniform(families::shapes[round % 5], 60, {-3, 9}, {0, 5}, random);
    if (round % 2 == 0) arrays.parent[20] = arrays.parent[40] = no_parent;
    std::vector<Node> name;
    const Tree tree = shuffled(arrays, random, &name).tree({round % 3, round % 4 < 2});
    SCOPED_TRACE(round);
    expect_rollout(tree);
    expect_rollout(tree.constrained({{name[9]}, {name[50]}, {name[5]}}));
  }
}

TEST(Rollout, RefusesANegativeCostUnlessItCannotCount) {
  const Tree tree = Tree::from_parents({-1, 0, 0}, {1, 1, 1}, {1, 1, -1});
  EXPECT_EQ(error_of([&] { rollout(tree); })->nodes(), std::vector{2});
  EXPECT_EQ(rollout(tree.constrained({.forbidden = {2}})).step_of()[2], -1);
}

}  // namespace
}  // namespace prunus::test

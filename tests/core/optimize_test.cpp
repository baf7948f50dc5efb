#include <cmath>

#include "support.hpp"

namespace prunus::test {
namespace {

template <class Objective>
void expect_least(const Arrays& arrays, const Optimum& found, Objective objective) {
  double least = HUGE_VAL;
  for (const Listed& plan : all_plans(arrays)) {
    least = std::min(least,
                     objective(static_cast<double>(plan.profit), static_cast<double>(plan.cost)));
  }
  expect_sound(arrays, found.plan);
  EXPECT_NEAR(found.value, least, 1e-12);
  EXPECT_NEAR(objective(found.plan.profit.to_double(), found.plan.cost.to_double()), least, 1e-12);
}

TEST(Optimize, RiskAgreesWithEnumeration) {
  for_small_trees({-2, 1}, {0, 3}, 2, [](const Arrays& arrays) {
    expect_least(arrays, least_risk(arrays.tree(), 1.5),
                 [](double x, double y) { return x + 1.5 * std::sqrt(y); });
  });
}

TEST(Optimize, VarianceAndACallableAgreeWithEnumeration) {
  const auto objective = [](double x, double y) { return x - y * y; };
  for_small_trees({-1, 1}, {-1, 2}, 1, [&](const Arrays& arrays) {
    expect_least(arrays, least_variance(arrays.tree()), objective);
    const Optimum found = optimize(arrays.tree(), objective, Sense::minimize);
    expect_least(arrays, found, objective);
    EXPECT_EQ(found.status, Status::optimal_if_quasiconvex) << found.doubt;
  });
}

TEST(Optimize, RiskTellsApartWhatDoublesCannot) {
  // The leaf raises the square root from 1 to 2.
  for (const char* mean : {"-1.000000000000000000000001", "-0.999999999999999999999999"}) {
    const Tree tree = Tree::from_parents({-1, 0}, {0, Number::parse(mean)}, {1, 3});
    EXPECT_EQ(least_risk(tree).plan.contains(1), Number::parse(mean) < -1);
  }
}

TEST(Optimize, ExtremeNumbersAreStillCompared) {
  const Tree faint = Tree::from_parents({-1, 0}, {0, -1}, {0, Number::parse("1e-400")});
  EXPECT_EQ(least_risk(faint, Number::parse("1e300")).plan.nodes, 1U);
  for (const char* root : {"1e15", "1e30"}) {
    const Tree tree = Tree::from_parents({-1, 0}, {Number::parse(root), -1}, {0, 0});
    EXPECT_EQ(least_cost_over_reliability(tree).plan.nodes, 2U);
  }
}

TEST(Optimize, ReliabilityAgreesWithEnumeration) {
  for_small_trees({-1, 1}, {0, 3}, 2, [](Arrays arrays) {
    arrays.profit[0] += 8;
    double least = HUGE_VAL;
    for (const Listed& plan : all_plans(arrays)) {
      auto value = static_cast<double>(plan.profit);
      for (Node i = 0; i < arrays.size(); ++i) {
        if ((plan.nodes >> i & 1) != 0) value /= 1 - static_cast<double>(arrays.cost[i]) / 16;
      }
      least = std::min(least, value);
    }
    const Tree tree =
        Tree::from_parents(arrays.parent, arrays.profit, Column(arrays.cost).scaled(0.0625));
    EXPECT_NEAR(least_cost_over_reliability(tree).value, least, 1e-12);
  });
}

TEST(Optimize, RefusesWhatBreaksAnObjective) {
  const auto pair = [](const Number& x, const Number& y) {
    return Tree::from_parents({-1, 0}, {1, x}, {0, y});
  };
  const auto offenders = [](auto solve, const Tree& tree) {
    return error_of([&] { solve(tree); }).value().nodes();
  };
  for (const Tree& tree : {pair(1, 1), pair(1, -0.125), pair(-2, 0.5)}) {
    EXPECT_EQ(offenders([](const Tree& own) { least_cost_over_reliability(own); }, tree),
              std::vector{1});
  }
  EXPECT_EQ(least_cost_over_reliability(pair(1, 1 - Number::parse("1e-30"))).value, 1);
  EXPECT_EQ(offenders([](const Tree& tree) { least_risk(tree); }, pair(1, -1)), std::vector{1});
  EXPECT_THROW(least_risk(pair(1, 1), -1), InvalidInput);
  EXPECT_THROW(optimize(pair(1, -1), [](double, double y) { return std::sqrt(y); }), InvalidInput);
}

TEST(Optimize, DoubtsAFunctionOfTheWrongShape) {
  // Its best plan has the totals (18, 14), which is no corner.
  const Tree tree = Tree::from_parents({-1, 0, 0, 1}, {5, 4, 3, 9}, {5, 3, 2, 6});
  const Optimum found = optimize(tree, [](double x, double y) { return x * std::exp(-y / 10); });
  EXPECT_EQ(found.status, Status::feasible);
  EXPECT_NE(found.doubt.find("not quasiconvex"), std::string::npos);
}

TEST(Optimize, RoundingRaisesNoDoubt) {
  const Tree line = Tree::from_parents({-1, 0, 0}, {1e15, 0.1, 3e15}, {1e15, 0.1, 3e15});
  for (const Tree& tree : {line, families::standard("random", 2000).tree()}) {
    for (const Sense sense : {Sense::maximize, Sense::minimize}) {
      EXPECT_EQ(optimize(tree, [](double x, double y) { return x / y; }, sense).doubt, "");
      EXPECT_EQ(
          optimize(tree, [](double x, double y) { return x * 0.1 - y / 10; }, sense).doubt, "");
    }
  }
}

}  // namespace
}  // namespace prunus::test

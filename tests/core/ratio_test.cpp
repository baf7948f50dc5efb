#include <bit>

#include "core/ratio/range.hpp"
#include "core/ratio/select.hpp"
#include "core/tree/data.hpp"
#include "support.hpp"

namespace prunus::test {
namespace {

using detail::Int128;
using detail::Work;

constexpr std::array algorithms{Algorithm::automatic, Algorithm::linear, Algorithm::newton,
                                Algorithm::bisect, Algorithm::megiddo};

std::optional<Cause> expected_refusal(const Arrays& arrays, const std::vector<Listed>& plans,
                                      int sign) {
  const auto any = [&](auto test) { return std::any_of(plans.begin(), plans.end(), test); };
  const bool negative = *std::min_element(arrays.cost.begin(), arrays.cost.end()) < 0;
  if (negative && any([](Listed plan) { return plan.cost <= 0; })) return Cause::np_hard;
  if (any([&](Listed p) { return p.cost == 0 && sign * p.profit > 0; })) return Cause::unbounded;
  if (!any([](Listed plan) { return plan.cost > 0; })) return Cause::no_cost;
  return {};
}

void expect_best_ratio(const Arrays& arrays, Sense sense) {
  const int sign = sense == Sense::maximize ? 1 : -1;
  const Tree tree = arrays.tree();
  std::vector<Listed> plans = all_plans(arrays);
  if (const auto refusal = expected_refusal(arrays, plans, sign)) {
    EXPECT_EQ(cause_of([&] { best_ratio(tree, {sense}); }), refusal);
    return;
  }
  std::erase_if(plans, [](Listed plan) { return plan.cost == 0; });
  const auto worse = [&](Listed a, Listed b) {
    return sign * (a.profit * b.cost - b.profit * a.cost) < 0;
  };
  const Listed best = *std::max_element(plans.begin(), plans.end(), worse);
  std::erase_if(plans, [&](Listed plan) { return worse(plan, best); });
  Bits largest = 0;
  int fewest = 32;
  for (const Listed& plan : plans) {
    largest |= plan.nodes;
    fewest = std::min(fewest, std::popcount(plan.nodes));
  }
  const Number ratio = Number(best.profit) / best.cost;
  for (const Algorithm algorithm : algorithms) {
    const Plan plan = best_ratio(tree, {sense, Ties::largest, algorithm});
    EXPECT_EQ(bits_of(plan), largest) << static_cast<int>(algorithm);
    EXPECT_EQ(plan.ratio(), ratio);
  }
  const Plan smallest = best_ratio(tree, {sense, Ties::smallest});
  expect_sound(arrays, smallest);
  EXPECT_EQ(smallest.ratio(), ratio);
  EXPECT_EQ(smallest.nodes, static_cast<std::size_t>(fewest));
  if (sense == Sense::minimize) return;
  const Number hair = Number::parse("1e-50");
  EXPECT_TRUE(has_ratio_at_least(tree, ratio) && !has_ratio_at_least(tree, ratio + hair));
  EXPECT_TRUE(has_ratio_greater_than(tree, ratio - hair) && !has_ratio_greater_than(tree, ratio));
}

void expect_agreement(const Tree& tree) {
  const Plan reference = best_ratio(tree, {.algorithm = Algorithm::newton});
  EXPECT_FALSE(has_ratio_greater_than(tree, reference.ratio()));
  for (const Algorithm algorithm : algorithms) {
    const Plan plan = best_ratio(tree, {.algorithm = algorithm});
    EXPECT_EQ(plan.profit, reference.profit) << static_cast<int>(algorithm);
    EXPECT_EQ(plan.cost, reference.cost);
    EXPECT_TRUE(plan.selected() == reference.selected());
  }
}

Work work_of(const Arrays& arrays, Algorithm algorithm) {
  Work work;
  detail::best_ratio(arrays.tree(), {.algorithm = algorithm}, work);
  return work;
}

TEST(Ratio, AgreesWithEnumeration) {
  for_small_trees({-1, 2}, {0, 2}, 6, [](const Arrays& arrays) {
    expect_best_ratio(arrays, Sense::maximize);
    expect_best_ratio(arrays, Sense::minimize);
  });
}

TEST(Ratio, AgreesWithEnumerationWithNegativeCosts) {
  int root_cost = 0;
  for_small_trees({-1, 2}, {-2, 1}, 3, [&](Arrays arrays) {
    arrays.cost[0] += root_cost++ % 9;
    expect_best_ratio(arrays, Sense::maximize);
  });
}

TEST(Ratio, RefusalsNameTheNodes) {
  const Tree free = Tree::from_parents({-1, 0, 1, 0}, {0, 0, 5, 9}, {0, 0, 0, 1});
  EXPECT_EQ(error_of([&] { best_ratio(free); })->nodes(), std::vector{2});
  const Tree subset_sum = Tree::from_parents({-1, 0, 0, 0}, {1, 0, 0, 0}, {5, -2, 1, -3});
  EXPECT_EQ(error_of([&] { best_ratio(subset_sum); })->nodes(), (std::vector{0, 1, 3}));
}

TEST(Ratio, OptionalRootsPickTheBestTree) {
  const Tree tree =
      Tree::from_parents({-1, 0, -1}, {1, 5, 2}, {3, -1, 1}, {.optional_roots = true});
  EXPECT_EQ(bits_of(best_ratio(tree)), 0b011U);
}

TEST(Ratio, AlgorithmsAgreeOnLargeTreesFullOfTiesAndZeros) {
  Random random(1);
  for (const auto shape : families::shapes) {
    for (const Span weights : {Span{0, 1}, Span{0, 3}, Span{1, 1}, Span{0, 1000}}) {
      for (const int root_cost : {1, 300, 1'000'000}) {
        Arrays arrays =
            families::uniform(shape, 6000, {weights.low - 1, weights.high}, weights, random);
        arrays.cost[0] = root_cost;
        expect_agreement(arrays.tree());
        expect_sound(arrays, best_ratio(arrays.tree()));
      }
    }
  }
}

TEST(Ratio, AlgorithmsAgreeOnBothSidesOfTheIntegerLimits) {
  Random random(2);
  for (const auto shape : families::shapes) {
    Arrays arrays = families::uniform(shape, 4500, {-2, 9}, {0, 9}, random);
    arrays.cost[0] = 2000;
    Int128 profits = 0;
    Int128 costs = 0;
    for (Node i = 0; i < arrays.size(); ++i) {
      profits += std::abs(arrays.profit[i]);
      costs += arrays.cost[i];
    }
    const auto expected = best_ratio(arrays.tree()).selected();
    for (const int bits : {62, 126}) {
      const Int128 below = (Int128{1} << bits) - 1;
      const Tree within = enlarged(arrays, below / profits, below / costs);
      EXPECT_TRUE(within.exact() && best_ratio(within).selected() == expected);
      expect_agreement(within);
      // The noise turns ties into differences that no double can see.
      const Tree past = enlarged(arrays, below / profits + 1, below / costs + 1, 3);
      EXPECT_EQ(past.exact(), bits == 62);
      expect_agreement(past);
    }
  }
}

TEST(Ratio, AMisleadingSampleCostsOnlyTime) {
  for (const auto shape : families::shapes) {
    for (const std::int64_t surprise : {-50'000'000, 50'000'000}) {
      Arrays arrays = families::standard(shape, 20'000);
      arrays.profit[1] = surprise;
      expect_agreement(arrays.tree());
    }
  }
  expect_agreement(families::newton_ladder(20'000).tree());
}

TEST(Ratio, NumberingAndRootsChangeNothing) {
  Random random(4);
  for (const auto shape : families::shapes) {
    for (const int root_cost : {0, 40, 3'000'000}) {
      for (const int roots : {1, 50}) {
        Arrays arrays = families::uniform(shape, 5000, {-300, 900}, {1, 1000}, random);
        for (int root = 1; root < roots; ++root) arrays.parent[random.between(1, 4999)] = no_parent;
        arrays.profit[0] = arrays.cost[0] = 0;
        for (const Tree& tree :
             {arrays.tree({root_cost}), shuffled(arrays, random).tree({root_cost})}) {
          expect_agreement(tree);
          for (const Ties ties : {Ties::largest, Ties::smallest}) {
            EXPECT_TRUE(best_ratio(tree, {Sense::minimize, ties}).selected() ==
                        best_ratio(tree, {Sense::minimize, ties, Algorithm::bisect}).selected());
          }
        }
      }
    }
  }
}

// As in a real network: the first nodes are streets, and say nothing of the customers.
TEST(Ratio, ProfitsOnlyAtTheEndsTakeFewPasses) {
  for (const std::int64_t root_cost : {5000, 20'000'000}) {
    Arrays arrays = families::standard("binary", 60'000);
    std::fill_n(arrays.profit.begin(), 30'000, 0);
    arrays.cost[0] = root_cost;
    const Work plain = work_of(arrays, Algorithm::newton);
    EXPECT_LT(work_of(arrays, Algorithm::automatic).steps, plain.steps);
    EXPECT_TRUE(best_ratio(arrays.tree()).selected() ==
                best_ratio(arrays.tree(), {.algorithm = Algorithm::linear}).selected());
  }
}

TEST(Ratio, CoarseWeightsErrOnTheSafeSide) {
  Random random(3);
  constexpr std::int64_t big = std::int64_t{1} << 50;
  for (const double price : {-2.0, 0.0, 0.75}) {
    const auto range =
        *detail::CoarseRange<std::int64_t>::around(price, price, {big << 8, big << 9});
    for (int i = 0; i < 2000; ++i) {
      const std::int64_t cost = 4 * random.between(0, big);
      const auto even = static_cast<std::int64_t>(price * 4) * (cost / 4);
      const auto worth = range({even, cost});
      ASSERT_TRUE(worth.low >= 0 && worth.high <= 0);
    }
  }
}

TEST(Ratio, ThePotentialFallsByASixthEachRound) {
  for (const auto shape : families::shapes) {
    const Work work = work_of(families::standard(shape, 30'000), Algorithm::linear);
    ASSERT_GT(work.potential.size(), 3U);
    for (std::size_t round = 1; round < work.potential.size(); ++round) {
      EXPECT_LE(6 * work.potential[round], 5 * work.potential[round - 1]) << shape;
    }
  }
}

TEST(Ratio, WorkForEachNodeStaysFlat) {
  for (const Node size : {10'000, 300'000}) {
    for (const auto shape : families::shapes) {
      const Arrays arrays = families::standard(shape, size);
      EXPECT_LT(work_of(arrays, Algorithm::linear).steps, 32U * size) << shape;
      EXPECT_LT(work_of(arrays, Algorithm::automatic).steps, 3U * size) << shape;
    }
    EXPECT_LT(work_of(families::newton_ladder(size), Algorithm::automatic).steps, 32U * size);
  }
}

// McIlroy's adversary fixes each item's value only when it is compared, so as to spoil any pivot.
TEST(Select, StaysLinearAgainstAnAdversary) {
  for (const int size : {1000, 100'000}) {
    std::vector<int> value(size, size);
    std::vector<int> items(size);
    for (int i = 0; i < size; ++i) items[i] = i;
    int fixed = 0;
    int candidate = 0;
    int comparisons = 0;
    const auto less = [&](int a, int b) {
      ++comparisons;
      if (a != b && value[a] == size && value[b] == size) value[a == candidate ? a : b] = fixed++;
      if (value[a] == size || value[b] == size) candidate = value[a] == size ? a : b;
      return value[a] < value[b];
    };
    Work work;
    const int median = value[detail::select(std::span(items), size / 2, less, work)];
    EXPECT_LT(comparisons, 40 * size);
    std::sort(value.begin(), value.end());
    EXPECT_EQ(median, value[size / 2]);
  }
}

}  // namespace
}  // namespace prunus::test

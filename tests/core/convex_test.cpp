// The frontier's data structures on their own, against plain sorted lists.
#include "core/frontier/convex.hpp"

#include <cmath>
#include <numeric>

#include "core/frontier/ratio_sort.hpp"
#include "support.hpp"

namespace prunus::test {
namespace {

using namespace detail;
using Change = Pair<std::int64_t>;
using Trees = BreakpointTrees<std::int64_t>;

bool higher(const Change& a, const Change& b) { return net_at(a, b) > 0; }

auto above(const Change& price) {
  return [=](const Change&, const Change& change) { return higher(change, price); };
}

Change sum_above(const std::vector<Change>& list, const Change& price) {
  const auto end = std::lower_bound(list.begin(), list.end(), price, higher);
  return std::accumulate(list.begin(), end, Change{});
}

Trees::Ref tree_of(Trees& trees, int size, Random& random, int spread) {
  Trees::Ref tree = 0;
  for (int i = 0; i < size; ++i) {
    tree = trees.unite(tree, trees.insert_between(0, {random.between(-spread, spread), 1}, 0));
  }
  return tree;
}

TEST(BreakpointTrees, AgreeWithSortedLists) {
  Random random(1);
  const auto draw = [&] { return Change{random.between(-40, 40), random.between(1, 9)}; };
  Trees trees(0);
  std::vector<std::pair<Trees::Ref, std::vector<Change>>> sets(12);
  for (int round = 0; round < 30'000; ++round) {
    auto& [tree, list] = sets[random.between(0, 11)];
    auto& [other_tree, other_list] = sets[random.between(0, 11)];
    const auto action = random.between(0, 299);
    const Change price = draw();
    const auto cut = std::lower_bound(list.begin(), list.end(), price, higher);
    if (action == 0) {
      const auto [front, back] = trees.split(tree, {}, above(price));
      trees.release(front);
      tree = back;
      list.erase(list.begin(), cut);
    } else if (action < 10 && &tree != &other_tree) {
      tree = trees.unite(tree, std::exchange(other_tree, 0));
      const auto added = list.insert(list.end(), other_list.begin(), other_list.end());
      std::inplace_merge(list.begin(), added, list.end(), higher);
      other_list.clear();
    } else {
      const auto [front, back] = trees.split(tree, {}, above(price));
      tree = trees.insert_between(front, price, back);
      list.insert(cut, price);
    }
    const Change probe = draw();
    const std::size_t steps = trees.steps();
    ASSERT_TRUE(trees.find(tree, {}, above(probe)).first == sum_above(list, probe));
    ASSERT_TRUE(trees.sum(tree) == sum_above(list, {-99, 1}));
    ASSERT_LE(trees.steps() - steps, std::log(list.size() + 1) / std::log(1.4));
  }
  std::size_t held = 0;
  for (const auto& set : sets) held += set.second.size();
  EXPECT_EQ(trees.all().size(), held);
}

TEST(BreakpointTrees, UnitingCostsMLogNOverM) {
  constexpr int n = 1 << 15;
  Random random(2);
  for (const int spread : {0, 1'000'000'000}) {
    for (const int m : {1, 64, n / 8, n}) {
      Trees trees(0);
      const auto large = tree_of(trees, n, random, spread);
      const auto small = tree_of(trees, m, random, spread);
      const std::size_t before = trees.steps();
      trees.unite(small, large);
      EXPECT_LT(trees.steps() - before, 6 * m * std::log2(n / m + 1)) << m;
    }
  }
}

TEST(ConvexFunctions, AgreeWithTablesOfValues) {
  using Functions = ConvexFunctions<std::int64_t>;
  Random random(3);
  Functions functions(0);
  std::vector<std::pair<Functions::Function, std::array<std::int64_t, 41>>> all(8);
  const auto price = [](int k) { return Change{k - 20, 4}; };
  for (int round = 0; round < 20'000; ++round) {
    auto& [f, values] = all[random.between(0, 7)];
    auto& [g, other_values] = all[random.between(0, 7)];
    const Change line{random.between(-9, 3), random.between(-4, 4)};
    functions.add(f, Functions::create(line));
    for (int k = 0; k < 41; ++k) values[k] += static_cast<std::int64_t>(net_at(line, price(k)));
    if (&f != &g) {
      functions.add(f, std::exchange(g, {}));
      for (int k = 0; k < 41; ++k) values[k] += std::exchange(other_values[k], 0);
    }
    if (round % 3 != 0) {
      functions.trim(f, round % 2 == 0 ? Ties::largest : Ties::smallest);
      for (auto& value : values) value = std::max<std::int64_t>(value, 0);
    }
    for (int k = 0; k < 41 && round % 5 == 0; ++k) {
      ASSERT_TRUE(net_at(functions.evaluate(f, price(k)), price(k)) == values[k]) << round;
    }
    if (round % 60 == 0) all.assign(8, {});
  }
}

TEST(RatioSort, OrdersRatiosThatRoundingCannotTellApart) {
  Random random(4);
  for (const int size : {50, 5000}) {
    Buffer<Change> pairs{{1, 0}, {-7, 0}, {0, 5}, {3, 0}};
    while (std::ssize(pairs) < size) {
      // Each is within a hair of halfway between two floats.
      const std::int64_t scale = random.between(1LL << 35, 1LL << 36);
      const std::int64_t sign = random.between(0, 1) == 0 ? 1 : -1;
      pairs.push_back({sign * (((1 << 24) + 1) * scale + random.between(-300, 300)), scale << 24});
    }
    Buffer<Node> order(pairs.size());
    std::iota(order.begin(), order.end(), 0);
    Buffer<Node> expected = order;
    std::stable_sort(expected.begin(), expected.end(), [&](Node a, Node b) {
      const bool infinite = pairs[a].cost == 0 && pairs[b].cost == 0;
      return infinite ? pairs[a].profit > 0 && pairs[b].profit < 0 : higher(pairs[a], pairs[b]);
    });
    Work work;
    sort_by_falling_ratio(pairs, order, work);
    EXPECT_TRUE(order == expected);
  }
}

}  // namespace
}  // namespace prunus::test

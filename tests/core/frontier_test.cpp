#include <cmath>
#include <map>

#include "core/work.hpp"
#include "support.hpp"

namespace prunus::test {
namespace {

using Points = std::vector<std::pair<Number, Number>>;  // cost, profit

template <class Corners>
Points points_of(const Corners& corners) {
  Points points;
  for (const auto& corner : corners) points.emplace_back(corner.cost, corner.profit);
  return points;
}

/// Andrew's monotone chain: the upper side for a sign of 1, the lower for -1.
Points chain(const std::vector<Listed>& plans, int sign) {
  std::map<std::int64_t, std::int64_t> best;
  for (const Listed& plan : plans) {
    auto& profit = best.try_emplace(plan.cost, plan.profit).first->second;
    if (sign * plan.profit > sign * profit) profit = plan.profit;
  }
  std::vector<Listed> side;
  for (const auto& [cost, profit] : best) {
    for (; side.size() >= 2; side.pop_back()) {
      const Listed& a = side.end()[-2];
      const Listed& b = side.back();
      const auto turn =
          (b.profit - a.profit) * (cost - a.cost) - (profit - a.profit) * (b.cost - a.cost);
      if (sign * turn > 0) break;
    }
    side.push_back({0, profit, cost});
  }
  return points_of(side);
}

/// Replays the events, and compares the plan with the O(n) solver's at, and just after, every
/// `stride`th price at which any happen.
void expect_replay(const Arrays& arrays, const Tree& tree, Sense sense, Ties ties, int stride) {
  const auto list = frontier(tree, sense).events(ties);
  const std::vector<Event> events(list.begin(), list.end());
  ASSERT_LE(events.size(), 2U * arrays.size());
  std::vector<int> cuts(arrays.size());
  const auto expect_plan = [&](const Number& price) {
    std::vector<std::uint8_t> selected(arrays.size(), 1);
    for (Node i = 1; i < arrays.size(); ++i)
      selected[i] = cuts[i] <= 0 && selected[arrays.parent[i]];
    EXPECT_TRUE(selected == best_net(tree, price, {sense, ties}).selected()) << price;
  };
  std::size_t next = 0;
  for (; next < events.size() && !events[next].price; ++next) ++cuts[events[next].node];
  expect_plan(next < events.size() ? *events[next].price - 1 : 0);
  for (int group = 0; next < events.size(); ++group) {
    const Number price = *events[next].price;
    const std::size_t first = next;
    while (next < events.size() && *events[next].price == price) ++next;
    const Number later = next < events.size() ? *events[next].price : price + 1;
    ASSERT_GT(later, price);
    for (const bool prune : {ties == Ties::smallest, ties == Ties::largest}) {
      for (std::size_t i = first; i < next; ++i) {
        if (events[i].prune == prune) cuts[events[i].node] += prune ? 1 : -1;
      }
      if (group % stride != 0) continue;
      expect_plan(prune == (ties == Ties::smallest) ? price : (price + later) / 2);
    }
  }
}

void expect_piece(const Tree& tree, const Frontier& curve, std::size_t index) {
  const Piece piece = curve.pieces()[index];
  const Plan plan = curve.plan(index);
  EXPECT_TRUE(plan.profit == piece.profit && plan.cost == piece.cost);
  for (const auto& price : {piece.price_low, piece.price_high}) {
    if (!price) continue;
    const Number net = piece.profit - *price * piece.cost;
    EXPECT_EQ(best_net(tree, *price, {curve.sense()}).net(*price), net);
    const std::size_t cheaper = curve.piece_at(*price, Ties::smallest);
    EXPECT_TRUE(cheaper == index || cheaper + 1 == index);
    EXPECT_EQ(curve.piece_at(*price), cheaper + 1);
  }
  EXPECT_TRUE(!piece.price_low || !piece.price_high || *piece.price_low < *piece.price_high);
}

TEST(Frontier, AgreesWithEnumeration) {
  int count = 0;
  for_small_trees({-2, 1}, {-1, 2}, 8, [&](const Arrays& arrays) {
    const Tree tree = arrays.tree();
    Points around = chain(all_plans(arrays), 1);
    const Points lower = chain(all_plans(arrays), -1);
    EXPECT_EQ(points_of(frontier(tree).pieces()), around);
    EXPECT_EQ(points_of(frontier(tree, Sense::minimize).pieces()), lower);
    for (auto point = lower.rbegin(); point != lower.rend(); ++point) {
      if (std::find(around.begin(), around.end(), *point) == around.end()) around.push_back(*point);
    }
    EXPECT_EQ(points_of(hull(tree)), around);

    const Sense sense = ++count % 3 == 0 ? Sense::minimize : Sense::maximize;
    const Frontier curve = frontier(tree, sense);
    for (std::size_t i = 0; i < curve.pieces().size(); ++i) expect_piece(tree, curve, i);
    for (const Ties ties : {Ties::largest, Ties::smallest})
      expect_replay(arrays, tree, sense, ties, 1);
  });
}

TEST(Frontier, AgreesWithTheLinearSolverOnLargeTrees) {
  Random random(1);
  for (const auto shape : families::shapes) {
    for (const Span profit : {Span{-3, 3}, Span{-1000, 1000}, Span{-1000, 100}}) {
      const Arrays arrays =
          families::uniform(shape, 1500, profit, {profit.low, -profit.low}, random);
      for (const Tree& tree :
           {arrays.tree(), enlarged(arrays, detail::Int128{1} << 100, 1LL << 60, 2)}) {
        const Frontier curve = frontier(tree);
        EXPECT_LE(curve.pieces().size(), tree.size());  // Lemma 4 allows twice that
        for (std::size_t i = 0; i < curve.pieces().size(); ++i) expect_piece(tree, curve, i);
        expect_replay(arrays, tree, Sense::maximize, Ties::largest, 13);
      }
    }
  }
}

TEST(Frontier, TheTunedPathEqualsTheGeneralOne) {
  const auto expect_equal = [](const Tree& tree) {
    detail::Work work;
    for (const Sense sense : {Sense::maximize, Sense::minimize}) {
      EXPECT_TRUE(points_of(frontier(tree, sense).pieces()) ==
                  points_of(detail::frontier(tree, sense, true, work).pieces()));
    }
  };
  for_small_trees({-2, 2}, {0, 2}, 8, [&](const Arrays& arrays) { expect_equal(arrays.tree()); });
  Random random(2);
  for (const auto shape : families::shapes) {
    for (const std::int64_t most : {3, 1'000'000}) {
      const Arrays arrays = families::uniform(shape, 5000, {-most, most}, {0, most}, random);
      expect_equal(arrays.tree());
      expect_equal(enlarged(arrays, 1LL << 62, detail::Int128{1} << 90, 1));
    }
  }
}

// The paper's §4.3.
TEST(Frontier, SortsTheLeavesOfAStar) {
  Random random(3);
  Arrays star = families::uniform("star", 3000, {-1'000'000, 1'000'000}, {-1, -1}, random);
  std::vector<double> sorted;
  for (Node leaf = 1; leaf < star.size(); ++leaf)
    sorted.push_back(-static_cast<double>(star.profit[leaf]));
  std::sort(sorted.rbegin(), sorted.rend());
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  EXPECT_EQ(frontier(star.tree()).breakpoints(), sorted);
}

TEST(Frontier, ASumIsTheFrontierOfTheForest) {
  const Arrays a = families::mixed_signs("random", 60, 1);
  const Arrays b = families::mixed_signs("deep", 70, 2);
  const Number tenth = Number::parse("0.1");
  std::vector<Node> parents = a.parent;
  std::vector<Number> profits(a.profit.begin(), a.profit.end());
  std::vector<Number> costs(a.cost.begin(), a.cost.end());
  for (Node i = 0; i < b.size(); ++i) {
    parents.push_back(i == 0 ? no_parent : b.parent[i] + a.size());
    profits.push_back(tenth * b.profit[i]);
    costs.push_back(Number(0.25) * b.cost[i]);
  }
  const Tree scaled =
      Tree::from_parents(b.parent, Column(b.profit).scaled(tenth), Column(b.cost).scaled(0.25));
  for (const Sense sense : {Sense::maximize, Sense::minimize}) {
    const Frontier sum = frontier(a.tree(), sense) + frontier(scaled, sense);
    EXPECT_EQ(points_of(sum.pieces()),
              points_of(frontier(Tree::from_parents(parents, profits, costs), sense).pieces()));
    EXPECT_THROW(sum.plan_at(1), InvalidInput);
    EXPECT_THROW(sum.pieces()[sum.pieces().size()], InvalidInput);
  }
  EXPECT_THROW(frontier(scaled) + frontier(scaled, Sense::minimize), InvalidInput);
}

TEST(Frontier, WorkGrowsAsNLogN) {
  for (const Node size : {4095, 262'143}) {
    std::vector<Arrays> trees{families::costly_merges(size)};
    for (const auto shape : families::shapes) trees.push_back(families::standard(shape, size));
    for (const Arrays& arrays : trees) {
      for (const bool general : {false, true}) {
        detail::Work work;
        detail::frontier(arrays.tree(), Sense::maximize, general, work);
        EXPECT_LT(work.steps, 4 * size * std::log2(size));
      }
    }
  }
}

}  // namespace
}  // namespace prunus::test

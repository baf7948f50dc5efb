// Building, roots and constraints, seen through the best plan at a price.
#include <bit>
#include <set>

#include "support.hpp"

namespace prunus::test {
namespace {

void expect_best_net(const Tree& tree, const std::vector<Listed>& plans, int halves, Sense sense) {
  const auto net = [&](const Listed& plan) {
    return (2 * plan.profit - halves * plan.cost) * (sense == Sense::maximize ? 1 : -1);
  };
  std::int64_t best = INT64_MIN;
  for (const Listed& plan : plans) best = std::max(best, net(plan));
  Bits any = 0;
  Bits all = ~any;
  for (const Listed& plan : plans) {
    if (net(plan) != best) continue;
    any |= plan.nodes;
    all &= plan.nodes;
  }
  const Number price = Number(halves) / 2;
  for (const Ties ties : {Ties::largest, Ties::smallest}) {
    const Plan plan = best_net(tree, price, {sense, ties});
    EXPECT_EQ(bits_of(plan), ties == Ties::largest ? any : all);
    EXPECT_EQ(plan.nodes, static_cast<std::size_t>(std::popcount(bits_of(plan))));
    EXPECT_EQ(plan.net(price) * 2, sense == Sense::maximize ? best : -best);
  }
}

std::set<Node> offenders(const std::function<void()>& call, Cause cause) {
  const auto error = error_of(call);
  if (!error || error->cause() != cause) return {-99};
  return {error->nodes().begin(), error->nodes().end()};
}

TEST(Net, AgreesWithEnumeration) {
  Random random(1);
  for_small_trees({-1, 2}, {-1, 2}, 4, [&](const Arrays& ordered) {
    const Arrays arrays = shuffled(ordered, random);
    for (const Sense sense : {Sense::maximize, Sense::minimize}) {
      expect_best_net(arrays.tree(), all_plans(arrays), static_cast<int>(random.between(-4, 4)),
                      sense);
    }
  });
}

TEST(Net, TakesAnyPriceExactly) {
  const Tree tree = Tree::from_parents({-1, 0, 0}, {0, 1, 0}, {0, 3, 1});
  const Number third = Number(1) / 3;
  const Number hair = Number::parse("1e-300");
  EXPECT_EQ(best_net(tree, third).nodes, 2U);
  EXPECT_EQ(best_net(tree, third + hair).nodes, 1U);
  EXPECT_EQ(best_net(tree, third - hair, {.ties = Ties::smallest}).nodes, 2U);
  EXPECT_EQ(best_net(tree, -hair, {.ties = Ties::smallest}).nodes, 3U);
  EXPECT_EQ(best_net(tree, 1 / hair).nodes, 1U);
}

TEST(Constraints, AgreeWithEnumerationOnForests) {
  Random random(2);
  int conflicts = 0;
  for (int round = 0; round < 4000 && !HasFailure(); ++round) {
    Arrays arrays = families::uniform("random", 8, {-3, 4}, {0, 3}, random);
    Constraints constraints;
    for (Node node = 0; node < arrays.size(); ++node) {
      const auto draw = random.between(0, 19);
      if (draw < 3) arrays.parent[node] = no_parent;
      if (random.between(0, 11) == 0) constraints.required.push_back(node);
      if (random.between(0, 11) == 0) constraints.forbidden.push_back(node);
      if (random.between(0, 11) == 0) constraints.existing.assign(2, node);
    }
    arrays = shuffled(arrays, random);
    const TreeOptions options{random.between(0, 2), random.between(0, 1) == 0};
    SCOPED_TRACE(round);
    const Tree free = arrays.tree(options);
    const auto plans = all_plans(arrays, options, constraints);
    if (plans.empty()) {
      EXPECT_EQ(cause_of([&] { free.constrained(constraints); }), Cause::conflict);
      ++conflicts;
      continue;
    }
    const Tree tree = free.constrained({.required = constraints.required})
                          .constrained({{}, constraints.forbidden, constraints.existing});
    expect_best_net(tree, plans, 1 + round % 3, Sense::maximize);
    EXPECT_EQ(tree.parents(), arrays.parent);
    EXPECT_EQ(tree.profits().to_doubles(), Column(arrays.profit).to_doubles());
    EXPECT_EQ(tree.costs().to_doubles(), Column(arrays.cost).to_doubles());

    const Listed& listed = plans[random.between(0, std::ssize(plans) - 1)];
    const Bits nodes = listed.nodes ^ (round % 2) << random.between(0, 7);
    std::vector<std::uint8_t> selected(8);
    for (int i = 0; i < 8; ++i) selected[i] = nodes >> i & 1;
    const auto found = std::find_if(plans.begin(), plans.end(),
                                    [&](const Listed& plan) { return plan.nodes == nodes; });
    if (found == plans.end()) {
      EXPECT_THROW(plan_of(tree, selected), NoAnswer);
    } else {
      EXPECT_EQ(plan_of(tree, selected).profit, found->profit);
      EXPECT_EQ(plan_of(tree, selected).cost, found->cost);
    }
  }
  EXPECT_GT(conflicts, 100);
}

TEST(Constraints, AConflictNamesBothNodes) {
  const Tree tree = Tree::from_parents({-1, 0, 1, 2}, {1, 1, 1, 1}, {1, 1, 1, 1});
  EXPECT_EQ(error_of([&] { tree.constrained({{3}, {1}}); })->nodes(), (std::vector{3, 1}));
  EXPECT_THROW(tree.constrained({{4}}), InvalidInput);
}

TEST(Tree, RefusesWhatIsNoTree) {
  const Column four{1, 1, 1, 1};
  const auto from = [&](const std::vector<std::int64_t>& parents) {
    return [=] { Tree::from_parents(parents, four, four); };
  };
  EXPECT_EQ(offenders(from({-1, 2, 3, 2}), Cause::cycle), (std::set{2, 3}));
  EXPECT_EQ(offenders(from({0, 0, 0, 0}), Cause::cycle), std::set{0});
  EXPECT_EQ(offenders(from({-1, 0, 4, 0}), Cause::bad_value), std::set{2});
  EXPECT_EQ(offenders(from({-1, -2, 0, 0}), Cause::bad_value), std::set{1});
  EXPECT_EQ(offenders(from({-1, 0, 0, 1LL << 32}), Cause::bad_value), std::set{3});
  EXPECT_EQ(cause_of(from({-1, 0})), Cause::bad_argument);
  EXPECT_EQ(cause_of(from({})), Cause::bad_argument);
  EXPECT_THROW(everything(Tree::from_parents({-1}, {1}, {1})).contains(1), InvalidInput);
}

TEST(Tree, FromEdgesInAnyDirection) {
  Random random(3);
  for (const auto shape : families::shapes) {
    Arrays arrays = families::standard(shape, 200);
    arrays.parent[50] = no_parent;
    arrays = shuffled(arrays, random);
    std::vector<Edge> edges;
    std::vector<Node> roots;
    std::vector<std::int64_t> costs;
    for (Node node = 0; node < arrays.size(); ++node) {
      const Node above = arrays.parent[node];
      if (above == no_parent) {
        roots.push_back(node);
        arrays.cost[node] = 0;
      } else {
        edges.push_back(node % 2 == 0 ? Edge{node, above} : Edge{above, node});
        costs.push_back(arrays.cost[node]);
      }
    }
    const Tree tree = Tree::from_edges(edges, roots, arrays.profit, costs);
    EXPECT_EQ(tree.parents(), arrays.parent);
    expect_sound(arrays, best_net(tree));
  }
}

TEST(Tree, RefusesEdgesThatAreNoForest) {
  const auto from = [](const std::vector<Edge>& edges, const std::vector<Node>& roots) {
    return [=] { Tree::from_edges(edges, roots, std::vector(5, 1), std::vector(edges.size(), 1)); };
  };
  EXPECT_EQ(offenders(from({{0, 1}, {1, 2}, {2, 3}, {3, 1}, {3, 4}}, {0}), Cause::cycle),
            (std::set{1, 2, 3}));
  EXPECT_EQ(offenders(from({{0, 1}, {1, 0}}, {0}), Cause::cycle), (std::set{0, 1}));
  EXPECT_EQ(offenders(from({{0, 1}, {3, 3}}, {0}), Cause::cycle), std::set{3});
  EXPECT_EQ(offenders(from({{0, 1}, {1, 2}, {2, 3}, {1, 4}}, {0, 2}), Cause::cycle),
            (std::set{0, 1, 2}));
  EXPECT_EQ(offenders(from({{0, 1}, {2, 3}}, {0}), Cause::unreachable), (std::set{2, 3, 4}));
  EXPECT_EQ(offenders(from({{0, 1}, {1, 5}}, {0}), Cause::bad_value), std::set{1});
  EXPECT_EQ(cause_of(from({{0, 1}}, {})), Cause::bad_argument);
}

TEST(Tree, TheRootCostMayNeedAFinerOrWiderScale) {
  const auto with = [](const char* root_cost) {
    return Tree::from_parents({-1, 0}, {1, 1}, {2, 0.5}, {Number::parse(root_cost)});
  };
  EXPECT_EQ(everything(with("0.001")).cost.to_string(), "2.501");
  EXPECT_EQ(everything(with("1e30")).cost, Number::parse("1e30") + 2.5);
  EXPECT_EQ(with("1e30").costs()[0], 2);
  EXPECT_TRUE(with("1e30").exact());
  EXPECT_FALSE(with("1e50").exact());
}

/// A few long legs, which are too thin to peel in place.
Arrays spider(Random& random) {
  Arrays arrays = families::standard("path", 40'000);
  for (int leg = 0; leg < 5; ++leg) {
    const auto node = static_cast<Node>(random.between(1, arrays.size() - 1));
    arrays.parent[node] = leg == 0 ? no_parent : static_cast<Node>(random.between(0, node - 1));
  }
  return arrays;
}

TEST(Tree, AnyNumberingKeepsItsNodes) {
  Random random(5);
  for (const Arrays& ordered : {spider(random), families::standard("star", 700)}) {
    const Arrays arrays = shuffled(ordered, random);
    const Tree tree = arrays.tree();
    EXPECT_TRUE(tree.parents() == arrays.parent);
    EXPECT_TRUE(std::ranges::equal(tree.costs().to_doubles(), arrays.cost));
    const Plan plan = best_net(tree);
    expect_sound(arrays, plan);
    EXPECT_EQ(plan.net(1), best_net(ordered.tree()).net(1));
    EXPECT_EQ(plan_of(tree, plan.selected()).profit, plan.profit);  // by way of the layout
  }
}

TEST(Tree, ACycleIsFoundBehindALongPath) {
  Random random(6);
  Arrays ring = families::standard("path", 40'000);
  ring.parent[0] = 2;
  std::vector<Node> name;
  const Arrays arrays = shuffled(ring, random, &name);
  const std::vector<Node> nodes = error_of([&] { arrays.tree(); })->nodes();
  EXPECT_EQ(std::set(nodes.begin(), nodes.end()), std::set(name.begin(), name.begin() + 3));
}

TEST(Tree, HugePathsAndStarsAreOrdinary) {
  constexpr Node size = 10'000'000;
  std::vector<std::int64_t> profits(size, 2);
  profits.back() = 0;
  const Column profit(profits);
  const Column cost(std::vector<std::int64_t>(size, 1));
  std::vector<Node> parents(size);
  for (const bool path : {true, false}) {
    for (Node node = 0; node < size; ++node) parents[node] = path || node == 0 ? node - 1 : 0;
    const Tree tree = Tree::from_parents(parents, profit, cost, {1});
    EXPECT_EQ(best_ratio(tree).nodes, size - 1U);
    EXPECT_EQ(frontier(tree).pieces().size(), 3U);
  }
}

}  // namespace
}  // namespace prunus::test

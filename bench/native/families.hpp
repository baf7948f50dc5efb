// Seeded families of trees, for the benchmarks and for the tests that count work.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <random>
#include <string_view>
#include <vector>

#include "prunus/tree.hpp"

namespace prunus::families {

/// Parents come before children, unless they are shuffled.
struct Arrays {
  std::vector<Node> parent;
  std::vector<std::int64_t> profit;
  std::vector<std::int64_t> cost;

  Node add(Node above, std::int64_t own_profit, std::int64_t own_cost) {
    parent.push_back(above);
    profit.push_back(own_profit);
    cost.push_back(own_cost);
    return size() - 1;
  }
  Node size() const { return static_cast<Node>(parent.size()); }
  Tree tree(const TreeOptions& options = {}) const {
    return Tree::from_parents(parent, profit, cost, options);
  }
};

/// The same numbers with every standard library, which the distributions do not promise.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}
  std::int64_t between(std::int64_t low, std::int64_t high) {
    return low + static_cast<std::int64_t>(engine_() % static_cast<std::uint64_t>(high - low + 1));
  }

 private:
  std::mt19937_64 engine_;
};

inline constexpr std::array<std::string_view, 5> shapes{"random", "binary", "deep", "path", "star"};

inline Node parent_in(std::string_view shape, Node node, Random& random) {
  if (node == 0) return no_parent;
  if (shape == "binary") return (node - 1) / 2;
  if (shape == "path") return node - 1;
  if (shape == "star") return 0;
  return static_cast<Node>(random.between(shape == "deep" ? std::max(0, node - 20) : 0, node - 1));
}

struct Span {
  std::int64_t low;
  std::int64_t high;
};

inline Arrays uniform(std::string_view shape, Node size, Span profit, Span cost, Random& random) {
  Arrays arrays;
  for (Node node = 0; node < size; ++node) {
    const Node above = parent_in(shape, node, random);
    const std::int64_t own_profit = random.between(profit.low, profit.high);
    arrays.add(above, own_profit, random.between(cost.low, cost.high));
  }
  return arrays;
}

/// Profits and costs up to 10⁴, and a root cost of 500·n.
inline Arrays standard(std::string_view shape, Node size, std::uint64_t seed = 1) {
  Random random(seed);
  Arrays arrays = uniform(shape, size, {0, 10'000}, {1, 10'000}, random);
  arrays.cost[0] = std::int64_t{500} * size;
  return arrays;
}

/// The same tree with its nodes renumbered at random; node i becomes name[i].
inline Arrays shuffled(const Arrays& arrays, Random& random, std::vector<Node>* name = nullptr) {
  std::vector<Node> names(arrays.size());
  std::iota(names.begin(), names.end(), 0);
  for (Node i = 1; i < arrays.size(); ++i) std::swap(names[i], names[random.between(0, i)]);
  Arrays result = arrays;
  for (Node i = 0; i < arrays.size(); ++i) {
    result.parent[names[i]] = arrays.parent[i] == no_parent ? no_parent : names[arrays.parent[i]];
    result.profit[names[i]] = arrays.profit[i];
    result.cost[names[i]] = arrays.cost[i];
  }
  if (name != nullptr) *name = std::move(names);
  return result;
}

inline Arrays mixed_signs(std::string_view shape, Node size, std::uint64_t seed = 1) {
  Random random(seed);
  return uniform(shape, size, {-10'000, 10'000}, {-10'000, 10'000}, random);
}

/// Hard for Newton's method, whose error in price times error in cost falls at least fourfold in a
/// pass. A star of harmless leaves has 30 more, each with twice the cost and twice the loss for
/// each unit of the one before, so that a pass sheds just one: about all that 64 bits allow.
inline Arrays newton_ladder(Node size) {
  constexpr int rungs = 30;
  Random random(1);
  Arrays arrays = uniform("star", size - rungs, {0, 0}, {1, 2}, random);
  for (int rung = 1; rung <= rungs; ++rung) {
    arrays.add(0, -(std::int64_t{1} << 2 * rung), std::int64_t{2} * size << rung);
  }
  return arrays;
}

/// Hard for the frontier: a complete binary tree in which every node must be trimmed, so that all
/// merges happen, between equal sizes whose prices interleave. A leaf has one breakpoint; an inner
/// node loses enough at price 0 to have its function cut in the middle.
inline Arrays costly_merges(Node size) {
  Random random(1);
  Arrays arrays = uniform("binary", size, {-2, -2}, {0, 0}, random);
  for (Node leaf = size / 2; leaf < size; ++leaf) {
    const std::int64_t side = leaf % 2 == 0 ? 1 : -1;
    arrays.profit[leaf] = -random.between(1, 1'000'000'000);
    arrays.cost[leaf] = side * random.between(1'000'000, 2'000'000);
  }
  return arrays;
}

}  // namespace prunus::families

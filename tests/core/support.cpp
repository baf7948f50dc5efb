#include "support.hpp"

#include <numeric>

#include "core/numbers/columns.hpp"

namespace prunus::test {
namespace {

Bits set_of(const std::vector<Node>& nodes) {
  Bits bits = 0;
  for (const Node node : nodes) bits |= 1U << node;
  return bits;
}

/// Steps through all values of the digits, like an odometer.
template <class Digit, class Limits>
bool next(std::vector<Digit>& digits, Limits limits) {
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if (digits[i]++ < limits(i).high) return true;
    digits[i] = static_cast<Digit>(limits(i).low);
  }
  return false;
}

}  // namespace

std::vector<Listed> all_plans(const Arrays& arrays, const TreeOptions& options,
                              const Constraints& constraints) {
  const Bits existing = set_of(constraints.existing);
  const Bits needed = set_of(constraints.required) | existing;
  const Bits forbidden = set_of(constraints.forbidden);
  const auto root_cost = static_cast<std::int64_t>(options.root_cost.to_double());
  std::vector<Listed> plans;
  for (Bits nodes = 0; nodes < 1U << arrays.size(); ++nodes) {
    Listed plan{nodes, 0, nodes == 0 ? 0 : root_cost};
    bool valid = (nodes & needed) == needed && (nodes & forbidden) == 0;
    for (Node i = 0; valid && i < arrays.size(); ++i) {
      const Node above = arrays.parent[i];
      if ((nodes >> i & 1) == 0) {
        valid = above != no_parent || options.optional_roots;
        continue;
      }
      valid = above == no_parent || (nodes >> above & 1) != 0;
      if ((existing >> i & 1) != 0) continue;
      plan.profit += arrays.profit[i];
      plan.cost += arrays.cost[i];
    }
    if (valid) plans.push_back(plan);
  }
  return plans;
}

Bits bits_of(const Plan& plan) {
  Bits bits = 0;
  const auto selected = plan.selected();
  for (std::size_t i = 0; i < selected.size(); ++i) bits |= Bits{selected[i]} << i;
  return bits;
}

std::string describe(const Arrays& arrays) {
  return "parents " + testing::PrintToString(arrays.parent) + ", profits " +
         testing::PrintToString(arrays.profit) + ", costs " + testing::PrintToString(arrays.cost);
}

void for_small_trees(Span profit, Span cost, int draws,
                     const std::function<void(const Arrays&)>& check) {
  Random random(7);
  const auto passes = [&](const Arrays& arrays) {
    check(arrays);
    if (testing::Test::HasFailure()) ADD_FAILURE() << "with " << describe(arrays);
    return !testing::Test::HasFailure();
  };
  const auto earlier = [](std::size_t i) {
    return Span{i == 0 ? -1 : 0, static_cast<Node>(i) - 1};
  };
  for (Node size = 1; size <= 7; ++size) {
    Arrays arrays =
        families::uniform("star", size, {profit.low, profit.low}, {cost.low, cost.low}, random);
    do {
      for (bool more = size <= 3; more; more = next(arrays.profit, [&](auto) { return profit; }) ||
                                               next(arrays.cost, [&](auto) { return cost; })) {
        if (!passes(arrays)) return;
      }
      for (int draw = 0; size > 3 && draw < draws; ++draw) {
        Arrays drawn = families::uniform("star", size, profit, cost, random);
        drawn.parent = arrays.parent;
        if (!passes(drawn)) return;
      }
    } while (next(arrays.parent, earlier));
  }
}

Tree enlarged(const Arrays& arrays, detail::Int128 profit_factor, detail::Int128 cost_factor,
              int noise) {
  Random random(3);
  const auto column = [&](const std::vector<std::int64_t>& values, detail::Int128 factor) {
    detail::Buffer<detail::Int128> integers;
    for (const auto value : values) integers.push_back(value * factor + random.between(0, noise));
    return detail::make_column(std::move(integers), 1);
  };
  const Column profits = column(arrays.profit, profit_factor);
  return Tree::from_parents(arrays.parent, profits, column(arrays.cost, cost_factor));
}

void expect_sound(const Arrays& arrays, const Plan& plan) {
  const auto selected = plan.selected();
  std::int64_t profit = 0;
  std::int64_t cost = 0;
  std::size_t nodes = 0;
  for (Node i = 0; i < arrays.size(); ++i) {
    const Node above = arrays.parent[i];
    ASSERT_TRUE(above == no_parent ? selected[i] == 1 : selected[i] <= selected[above]) << i;
    profit += selected[i] * arrays.profit[i];
    cost += selected[i] * arrays.cost[i];
    nodes += selected[i];
  }
  EXPECT_EQ(plan.profit, profit);
  EXPECT_EQ(plan.cost, cost);
  EXPECT_EQ(plan.nodes, nodes);
}

std::optional<Error> error_of(const std::function<void()>& call) {
  try {
    call();
  } catch (const Error& error) {
    return error;
  }
  return {};
}

std::optional<Cause> cause_of(const std::function<void()>& call) {
  const auto error = error_of(call);
  return error ? std::optional(error->cause()) : std::nullopt;
}

}  // namespace prunus::test

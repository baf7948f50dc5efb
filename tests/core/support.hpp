// The naive twin of every solver: list all the plans of a small tree.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <optional>

#include "families.hpp"
#include "prunus/prunus.hpp"

namespace prunus::test {

using families::Arrays;
using families::Random;
using families::shuffled;
using families::Span;

/// A set of up to 32 nodes.
using Bits = std::uint32_t;

struct Listed {
  Bits nodes;
  std::int64_t profit;
  std::int64_t cost;
};

/// The root cost must be a whole number.
std::vector<Listed> all_plans(const Arrays& arrays, const TreeOptions& options = {},
                              const Constraints& constraints = {});

Bits bits_of(const Plan& plan);
std::string describe(const Arrays& arrays);

/// Every tree of up to 3 nodes with every weight in the spans, then every parent array of up to 7
/// nodes with `draws` seeded weights each. Stops at the first failure, and shows that tree.
void for_small_trees(Span profit, Span cost, int draws,
                     const std::function<void(const Arrays&)>& check);

/// Profits and costs times a factor each, plus up to `noise`, as integers that share no factor: the
/// library sees numbers of that size.
Tree enlarged(const Arrays& arrays, detail::Int128 profit_factor, detail::Int128 cost_factor,
              int noise = 0);

/// The plan is connected, has every root, and has the totals and the size that it claims.
void expect_sound(const Arrays& arrays, const Plan& plan);

/// The library's error from `call`, if any.
std::optional<Error> error_of(const std::function<void()>& call);
std::optional<Cause> cause_of(const std::function<void()>& call);

}  // namespace prunus::test

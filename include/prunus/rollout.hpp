// The order to build in, so that every corner of the frontier is passed on the way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "prunus/detail/list.hpp"
#include "prunus/frontier.hpp"
#include "prunus/number.hpp"
#include "prunus/tree.hpp"

namespace prunus {

namespace detail {
struct RolloutData;
}

/// A connected block of nodes that is worth building as a whole or not at all.
struct Step {
  Number profit;
  Number cost;
  /// profit / cost: the highest price at which the step is in the best plan. It has no value for
  /// step 0, which is in every plan, nor for a last step that costs nothing and only loses.
  std::optional<Number> break_even;
  std::size_t nodes;
};

/// Immutable, and cheap to copy. Its lists are like the frontier's.
class Rollout {
 public:
  /// Step 0 is the roots, the required nodes and what is free beside them; it is empty if the roots
  /// are optional and none is free. The others follow by falling break-even price.
  detail::List<Step> steps() const;
  /// Each step's break-even price as a double: infinity for step 0, minus infinity for never.
  std::vector<double> break_evens() const;
  /// The nodes that are not forbidden, step by step, with parents before children.
  std::span<const Node> order() const;
  /// For each node its step, or -1 if it is forbidden.
  std::span<const std::int32_t> step_of() const;
  /// For each place in order(), the totals up to and including that node.
  detail::List<Corner> totals() const;

 private:
  friend detail::Access;
  Rollout() = default;

  std::shared_ptr<const detail::RolloutData> data_;
};

/// O(n log n). Throws InvalidInput for a negative cost, or if optional roots share a root cost and
/// each of their plans has a negative profit.
Rollout rollout(const Tree& tree);

}  // namespace prunus

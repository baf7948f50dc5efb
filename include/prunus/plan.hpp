// The answer to a question: a subtree that contains the root.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "prunus/number.hpp"
#include "prunus/tree.hpp"

namespace prunus {

namespace detail {
struct PlanData;
}

/// Which of several equally good plans to return: their union, or their intersection.
enum class Ties : std::uint8_t { largest, smallest };

enum class Sense : std::uint8_t { maximize, minimize };

enum class Status : std::uint8_t {
  optimal,                 ///< proved
  optimal_if_quasiconvex,  ///< proved if the caller's function has the shape that was assumed
  feasible,                ///< a valid plan, not proved to be the best
  optimal_for_tree,        ///< proved for one route of a network, but not for all
};

/// Cheap to copy. It stays valid after its tree is gone.
class Plan {
 public:
  Number profit;
  Number cost;
  /// How many nodes it has.
  std::size_t nodes = 0;

  /// O(1). Throws InvalidInput for a node out of range.
  bool contains(Node node) const;
  /// 1 or 0 for each node of the tree. O(n).
  std::vector<std::uint8_t> selected() const;
  /// profit / cost. Throws InvalidInput if the cost is 0.
  Number ratio() const { return profit / cost; }
  Number net(const Number& price) const { return profit - price * cost; }

 private:
  friend detail::Access;
  Plan() = default;

  std::shared_ptr<const detail::PlanData> data_;
};

/// The plan with every node that is not forbidden. O(n).
Plan everything(const Tree& tree);

/// The plan with the nodes whose entry is not 0. O(n). Throws NoAnswer (Cause::infeasible) unless
/// they are a plan; the error names one node, which is missing though required, present though
/// forbidden, or present without its parent.
Plan plan_of(const Tree& tree, std::span<const std::uint8_t> selected);

}  // namespace prunus

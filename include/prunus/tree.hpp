// The input to every question: a rooted tree, or several, with a profit and a cost on each node.
#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "prunus/column.hpp"
#include "prunus/error.hpp"
#include "prunus/number.hpp"

namespace prunus {

namespace detail {
struct TreeData;
}

/// The parent of a root.
inline constexpr Node no_parent = -1;
inline constexpr std::size_t max_nodes = 2'000'000'000;

/// An edge with no direction.
struct Edge {
  Node from;
  Node to;
};

struct TreeOptions {
  /// Added once to the cost of a plan, however many roots there are.
  Number root_cost{};
  /// Lets a plan leave out roots. The plan that builds nothing pays no root cost.
  /// Several optional roots cannot share a negative one.
  bool optional_roots = false;
};

struct Constraints {
  /// In every plan, with the nodes above them.
  std::vector<Node> required{};
  /// In no plan, nor are the nodes below them.
  std::vector<Node> forbidden{};
  /// Required, but adding neither profit nor cost.
  std::vector<Node> existing{};
};

/// Validated once, immutable, cheap to copy, and safe to share between threads.
/// Building takes O(n) time at any depth, and keeps 20 bytes a node; 24 if some parent comes after
/// its child. That serves best_ratio and best_net. The first other question adds a layout of 29
/// bytes a node, or two with several roots or with constraints. With 128-bit totals, each of these
/// has 16 more.
class Tree {
 public:
  /// `parents` is a range of integers in any numbering, with no_parent for each root.
  /// Throws InvalidInput for no nodes, lengths that differ, a parent out of range, or a cycle.
  template <class Range = std::initializer_list<Node>>
    requires std::integral<detail::ValueOf<Range>>
  static Tree from_parents(const Range& parents, const Column& profits, const Column& costs,
                           const TreeOptions& options = {}) {
    if constexpr (std::convertible_to<const Range&, std::span<const Node>>) {
      return build(parents, profits, costs, options);
    } else {
      std::vector<Node> nodes;
      nodes.reserve(std::size(parents));
      for (const auto parent : parents) {
        // What does not fit becomes an index that no tree has, and is refused as such.
        nodes.push_back(std::in_range<Node>(parent) ? static_cast<Node>(parent) : Node{max_nodes});
      }
      return build(nodes, profits, costs, options);
    }
  }

  /// `profits` has a value for each node and `costs` one for each edge, which goes to the end that
  /// is farther from the root. Throws InvalidInput unless each node has one path to one root.
  static Tree from_edges(std::span<const Edge> edges, const std::vector<Node>& roots,
                         const Column& profits, const Column& costs,
                         const TreeOptions& options = {});

  /// The same nodes, with only the plans that also meet `constraints`. O(n).
  /// Throws NoAnswer for a conflict, and InvalidInput for a node out of range.
  Tree constrained(const Constraints& constraints) const;

  std::size_t size() const;
  /// False if the profits or the costs had to be rounded; their rounding() says by how much.
  bool exact() const;

  /// What the tree was made from, by node. The root cost and the constraints do not show in the
  /// columns. Each of the three takes O(n).
  std::vector<Node> parents() const;
  Column profits() const;
  Column costs() const;
  const TreeOptions& options() const;
  const Constraints& constraints() const;

 private:
  friend detail::Access;
  Tree() = default;
  static Tree build(std::span<const Node> parents, const Column& profits, const Column& costs,
                    const TreeOptions& options);

  std::shared_ptr<const detail::TreeData> data_;
};

}  // namespace prunus

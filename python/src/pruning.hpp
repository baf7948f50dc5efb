// Cost-complexity pruning of a binary decision tree.
//
// It is the rollout of the tree of splits, under a root that stands for no split: a split's profit
// is the risk that it removes, its cost is 1, and its break-even price is the alpha from which it
// is pruned. So the whole path takes O(n log n), and anything that adds up over the leaves can be
// had for every tree on the path in O(n) more.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "prunus/tree.hpp"

namespace prunus::python {

/// A pruned tree, numbered in preorder with the left child first.
struct Subtree {
  std::vector<Node> original;  // each node's number in the whole tree
  std::vector<Node> left;      // -1 for a leaf
  std::vector<Node> right;
  Node depth = 0;
  bool proved = true;  // false if the search for it was stopped
};

/// What it costs to give a node's row of predictions to a sample with a row of targets.
enum class Loss : std::uint8_t {
  squared,   ///< the sum of the squared differences
  absolute,  ///< the sum of the absolute differences
  mismatch,  ///< 1 unless the rows are equal
  lookup,    ///< the entry of the node's row whose index is the sample's one target
};

/// Samples that the tree was not fitted on.
struct HeldOut {
  std::span<const std::int64_t> leaves;
  std::span<const double> targets;  // a row for each sample
  std::span<const double> weights;
};

class Pruning {
 public:
  /// The root is node 0, children come after their parents, and a leaf's are -1. A node's risk, as
  /// a leaf, is risks[node] / divisor. Throws InvalidInput for anything else. Nodes that the root
  /// does not reach are in no tree.
  Pruning(std::span<const std::int64_t> left, std::span<const std::int64_t> right,
          std::span<const double> risks, double divisor);

  /// Strictly rising from 0, which prunes nothing. Each is the least alpha that gives its tree, so
  /// splits that gain nothing go at the least positive double.
  const std::vector<double>& alphas() const { return alphas_; }
  /// For each tree on the path, how many leaves it has and their total risk.
  const std::vector<std::int64_t>& leaves() const { return leaves_; }
  const std::vector<double>& risks() const { return risks_; }

  Subtree subtree(std::size_t index) const;
  /// The least risk within this many leaves, on the path or not, by the budget search.
  Subtree best_subtree(std::size_t max_leaves, const std::function<bool()>& interrupted) const;
  /// For each tree on the path, the weighted loss. `predictions` has a row for each node.
  /// One climb for each sample adds up what each node would lose as a leaf.
  std::vector<double> losses(const HeldOut& samples, std::span<const double> predictions,
                             Loss loss) const;
  /// For each tree on the path, the weight of the pairs of a positive sample (target 1) and a
  /// negative one whose leaves' `ranks` are in that order; a tie counts half. The ranks are from 0
  /// and below the number of nodes. A split moves its samples between three ranks, so O(n log n).
  std::vector<double> ordered_pairs(const HeldOut& samples,
                                    std::span<const std::int64_t> ranks) const;

 private:
  struct Split {
    Node node;
    Node left;
    Node right;
  };
  struct Gains;

  void link(std::span<const std::int64_t> left, std::span<const std::int64_t> right);
  Gains gains_of(std::span<const double> values) const;
  Tree tree_of_splits(const Gains& gains) const;
  Subtree keeping(const std::function<bool(Node split)>& keeps) const;
  void find_path(const Gains& gains, double divisor);
  std::vector<double> leaf_totals(const Gains& gains, double divisor) const;

  std::vector<double> node_risks_;
  std::vector<Node> parent_;    // by node
  std::vector<Node> split_of_;  // by node: its index in splits_, or -1 for a leaf
  std::vector<Split> splits_;
  std::vector<Node> pruned_at_;  // by split: the first tree on the path that lacks it
  std::vector<double> alphas_;
  std::vector<std::int64_t> leaves_;
  std::vector<double> risks_;
};

}  // namespace prunus::python

#include "pruning.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/door.hpp"
#include "prunus/budget.hpp"
#include "prunus/rollout.hpp"

namespace prunus::python {

using detail::Access;
using detail::Buffer;
using detail::Int128;
using detail::UInt128;

/// A value for each node, as what each split takes off the leaves' total. The floats are put on one
/// scale first, so the differences are exact, and sums of them do not depend on their order.
struct Pruning::Gains {
  Int128 root;
  Buffer<Int128> by_split;
  double unit;
};

namespace {

void require(bool holds, const char* fault) {
  if (!holds) throw InvalidInput(Cause::bad_argument, fault);
}

/// total / count, correctly rounded so that equal quotients give equal doubles. Both are positive.
double quotient(Int128 total, Node count) {
  const int shift = 127 - detail::width_of(total);
  const UInt128 scaled = static_cast<UInt128>(total) << shift;
  const UInt128 whole = scaled / count;
  return std::ldexp(static_cast<double>(whole | UInt128{whole * count != scaled}), -shift);
}

double loss_of(Loss loss, std::span<const double> prediction, std::span<const double> target) {
  if (loss == Loss::lookup) return prediction[static_cast<std::size_t>(target.front())];
  double total = 0;
  for (std::size_t i = 0; i < target.size(); ++i) {
    const double error = std::abs(prediction[i] - target[i]);
    total += loss == Loss::squared ? error * error : error;
  }
  return loss == Loss::mismatch ? total != 0 : total;
}

/// Weights by rank, in a Fenwick tree.
class Ranked {
 public:
  explicit Ranked(std::size_t ranks) : sums_(ranks + 1) {}

  void add(std::size_t rank, long double weight) {
    for (std::size_t i = rank + 1; i < sums_.size(); i += i & -i) sums_[i] += weight;
  }
  /// The weight below a rank, and half of that at it.
  long double up_to(std::size_t rank) const { return (below(rank) + below(rank + 1)) / 2; }

 private:
  long double below(std::size_t rank) const {
    long double total = 0;
    for (std::size_t i = rank; i > 0; i -= i & -i) total += sums_[i];
    return total;
  }

  std::vector<long double> sums_;
};

}  // namespace

Pruning::Pruning(std::span<const std::int64_t> left, std::span<const std::int64_t> right,
                 std::span<const double> risks, double divisor)
    : node_risks_(risks.begin(), risks.end()) {
  require(!left.empty() && left.size() <= max_nodes && right.size() == left.size() &&
              risks.size() == left.size(),
          "there must be one risk and two children for each node");
  link(left, right);
  const Gains gains = gains_of(risks);
  find_path(gains, divisor);
  risks_ = leaf_totals(gains, divisor);
}

void Pruning::link(std::span<const std::int64_t> left, std::span<const std::int64_t> right) {
  const auto size = static_cast<Node>(left.size());
  parent_.assign(size, no_parent);
  split_of_.assign(size, -1);
  splits_.reserve(size / 2);
  for (Node node = 0; node < size; ++node) {
    if (left[node] < 0 || (node != 0 && parent_[node] == no_parent)) continue;
    for (const std::int64_t child : {left[node], right[node]}) {
      require(child > node && child < size && parent_[child] == no_parent,
              "the children of the decision tree do not form a tree");
      parent_[child] = node;
    }
    split_of_[node] = static_cast<Node>(splits_.size());
    splits_.push_back({node, static_cast<Node>(left[node]), static_cast<Node>(right[node])});
  }
}

Pruning::Gains Pruning::gains_of(std::span<const double> values) const {
  const Column column(values);
  const detail::ColumnData& data = Access::data(column);
  return std::visit(
      [&](const auto& integers) {
        Gains gains{integers[0], Buffer<Int128>(splits_.size()), data.unit.to_double()};
        for (std::size_t i = 0; i < splits_.size(); ++i) {
          const auto [node, left, right] = splits_[i];
          gains.by_split[i] = integers[node] - integers[left] - integers[right];
        }
        return gains;
      },
      data.integers);
}

Tree Pruning::tree_of_splits(const Gains& gains) const {
  // The root that stands for no split comes last, so that the others keep their numbers.
  const auto top = static_cast<Node>(splits_.size());
  std::vector<Node> parents(top + 1, no_parent);
  for (Node i = 0; i < top; ++i) parents[i] = i == 0 ? top : split_of_[parent_[splits_[i].node]];
  Buffer<Int128> profits(top + 1, 0);
  std::copy(gains.by_split.begin(), gains.by_split.end(), profits.begin());
  return Tree::from_parents(parents, detail::make_column(std::move(profits), 1),
                            detail::make_column(Buffer<std::int64_t>(top + 1, 1), 1));
}

void Pruning::find_path(const Gains& gains, double divisor) {
  const auto top = static_cast<Node>(splits_.size());
  const Rollout order = rollout(tree_of_splits(gains));
  const std::span<const std::int32_t> step_of = order.step_of();
  std::vector<Int128> gain(order.steps().size());
  std::vector<Node> count(gain.size());
  for (Node i = 0; i < top; ++i) {
    gain[step_of[i]] += gains.by_split[i];
    ++count[step_of[i]];
  }
  alphas_ = {0};
  leaves_ = {top + 1};
  std::vector<Node> index_of(gain.size());
  for (std::size_t step = gain.size() - 1; step > 0; --step) {
    const double price = gain[step] > 0 ? quotient(gain[step], count[step]) * gains.unit : 0;
    const double alpha = std::max(price / divisor, std::numeric_limits<double>::denorm_min());
    if (alpha > alphas_.back()) {
      alphas_.push_back(alpha);
      leaves_.push_back(leaves_.back());
    }
    leaves_.back() -= count[step];
    index_of[step] = static_cast<Node>(alphas_.size() - 1);
  }
  pruned_at_.resize(top);
  for (Node i = 0; i < top; ++i) pruned_at_[i] = index_of[step_of[i]];
}

std::vector<double> Pruning::leaf_totals(const Gains& gains, double divisor) const {
  std::vector<Int128> lost(alphas_.size());
  for (std::size_t i = 0; i < splits_.size(); ++i) lost[pruned_at_[i]] += gains.by_split[i];
  std::vector<double> totals(lost.size());
  Int128 total = gains.root;
  for (std::size_t index = lost.size(); index-- > 0; total -= lost[index]) {
    totals[index] = static_cast<double>(total) * gains.unit / divisor;
  }
  return totals;
}

Subtree Pruning::subtree(std::size_t index) const {
  return keeping([&](Node split) { return index < static_cast<std::size_t>(pruned_at_[split]); });
}

Subtree Pruning::best_subtree(std::size_t max_leaves,
                              const std::function<bool()>& interrupted) const {
  const BudgetResult best = best_under_budget(tree_of_splits(gains_of(node_risks_)), max_leaves,
                                              {.interrupted = interrupted});
  Subtree tree = keeping([&](Node split) { return best.plan.contains(split); });
  tree.proved = best.status == Status::optimal;
  return tree;
}

Subtree Pruning::keeping(const std::function<bool(Node)>& keeps) const {
  struct Visit {
    Node node;
    Node depth;
    Node right_of;  // the new number of the node whose right child this is, or -1
  };
  Subtree tree;
  for (std::vector<Visit> stack{{0, 0, -1}}; !stack.empty();) {
    const auto [node, depth, right_of] = stack.back();
    stack.pop_back();
    const auto number = static_cast<Node>(tree.original.size());
    const Node split = split_of_[node];
    const bool kept = split >= 0 && keeps(split);
    if (right_of >= 0) tree.right[right_of] = number;
    tree.original.push_back(node);
    tree.left.push_back(kept ? number + 1 : -1);
    tree.right.push_back(-1);
    tree.depth = std::max(tree.depth, depth);
    if (!kept) continue;
    stack.push_back({splits_[split].right, depth + 1, number});
    stack.push_back({splits_[split].left, depth + 1, -1});
  }
  return tree;
}

std::vector<double> Pruning::losses(const HeldOut& samples, std::span<const double> predictions,
                                    Loss loss) const {
  const std::size_t count = samples.leaves.size();
  require(count > 0 && samples.weights.size() == count, "each sample needs a weight");
  const std::size_t targets = samples.targets.size() / count;
  const std::size_t width = predictions.size() / parent_.size();
  require(targets == (loss == Loss::lookup ? 1 : width), "the targets do not fit the predictions");
  std::vector<double> as_leaf(parent_.size());
  for (std::size_t i = 0; i < count; ++i) {
    const std::span<const double> target = samples.targets.subspan(i * targets, targets);
    require(static_cast<std::size_t>(samples.leaves[i]) < parent_.size(), "there is no such leaf");
    require(loss != Loss::lookup || (target[0] >= 0 && target[0] < static_cast<double>(width)),
            "there is no such class");
    for (auto node = static_cast<Node>(samples.leaves[i]); node >= 0; node = parent_[node]) {
      as_leaf[node] +=
          samples.weights[i] * loss_of(loss, predictions.subspan(node * width, width), target);
    }
  }
  return leaf_totals(gains_of(as_leaf), 1);
}

std::vector<double> Pruning::ordered_pairs(const HeldOut& samples,
                                           std::span<const std::int64_t> ranks) const {
  const std::size_t size = parent_.size();
  const auto is_node = [&](std::int64_t value) { return static_cast<std::size_t>(value) < size; };
  require(samples.weights.size() == samples.leaves.size() &&
              samples.targets.size() == samples.leaves.size() && ranks.size() == size &&
              std::ranges::all_of(samples.leaves, is_node) && std::ranges::all_of(ranks, is_node),
          "the samples or the ranks do not fit the tree");
  std::vector<long double> positive(size);
  std::vector<long double> negative(size);
  for (std::size_t i = 0; i < samples.leaves.size(); ++i) {
    (samples.targets[i] == 1 ? positive : negative)[samples.leaves[i]] += samples.weights[i];
  }
  for (auto split = splits_.rbegin(); split != splits_.rend(); ++split) {
    positive[split->node] = positive[split->left] + positive[split->right];
    negative[split->node] = negative[split->left] + negative[split->right];
  }

  // Negative samples are ranked upwards and positive ones downwards, so both ask what is below.
  Ranked negatives(size);
  Ranked positives(size);
  long double pairs = 0;
  const auto count = [&](Node leaf, int sign) {
    const auto rank = static_cast<std::size_t>(ranks[leaf]);
    pairs += sign * positive[leaf] * negatives.up_to(rank);
    positives.add(size - 1 - rank, sign * positive[leaf]);
    pairs += sign * negative[leaf] * positives.up_to(size - 1 - rank);
    negatives.add(rank, sign * negative[leaf]);
  };
  std::vector<Node> order(splits_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](Node split) { return pruned_at_[split]; });
  std::vector<double> totals(alphas_.size());
  count(0, 1);
  auto next = order.begin();
  for (auto index = static_cast<Node>(totals.size()); index-- > 0;) {
    for (; next != order.end() && pruned_at_[*next] > index; ++next) {
      count(splits_[*next].node, -1);
      count(splits_[*next].left, 1);
      count(splits_[*next].right, 1);
    }
    totals[index] = static_cast<double>(pairs);
  }
  return totals;
}

}  // namespace prunus::python

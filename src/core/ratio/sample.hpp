// Guesses at the optimum from evenly spaced windows of the preorder, each mostly whole subtrees.
// A guess only steers the search: a bad one costs time, and never changes the answer.
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "core/ratio/ranges.hpp"
#include "core/ratio/select.hpp"
#include "core/sweep.hpp"

namespace prunus::detail {

template <class T>
class Sample {
 public:
  static constexpr Node least_tree = 4096;

  /// About 2·n^(2/3) nodes, which balances their cost with that of the nodes left undecided.
  explicit Sample(const View<T>& tree)
      : tree_(tree),
        length_(static_cast<Node>(4 * std::cbrt(tree.size))),
        windows_(std::max(16, length_ / 8)),
        stride_((tree.size - 1) / windows_) {}

  /// Newton's method on the windows, then a margin from how much they differ. Nothing if the
  /// margin is too wide to be of use, as when the best plan is a small part of the tree.
  std::optional<Worth<double>> likely_range(Work& work) const {
    const double share = static_cast<double>(windows_) * length_ / tree_.size;
    const Pair<T> root{static_cast<T>(approximate(tree_.profit[0]) * share),
                       static_cast<T>(approximate(tree_.cost[0]) * share)};
    std::vector<Pair<T>> best(windows_);
    Pair<T> price = root;
    for (Node w = 0; w < windows_; ++w) {
      for (Node i = first(w); i < first(w) + length_; ++i) price += tree_[i];
    }
    for (int pass = 0; pass < 6 && price.cost > 0; ++pass) {
      Pair<T> total = root;
      for (Node w = 0; w < windows_; ++w) {
        total += best[w] = sweep_window(w, price, [](Node, const Pair<T>&, bool) {}, work);
      }
      if (total.cost == 0) break;
      const double guess = ratio_of(total);
      const double margin = deviations * standard_error(best, guess) / approximate(total.cost);
      // Newton's next step would be far shorter than this one.
      if (guess - ratio_of(price) <= 2 * margin) {
        if (margin > std::abs(guess) / 6) break;
        return Worth<double>{guess - margin, guess + margin};
      }
      price = total;
    }
    return {};
  }

  /// From `low` up to where about one node in sixteen is undecided. A block's ratio at `low` is at
  /// most its node's break-even price, so counting those errs on the safe side.
  ExactRange<T> range_above(const Pair<T>& low, Work& work) const {
    std::vector<Pair<T>> ratios;
    const auto collect = [&](Node, const Pair<T>& block, bool kept) {
      if (kept && block.cost > 0) ratios.push_back(block);
    };
    for (Node w = 0; w < windows_; ++w) sweep_window(w, low, collect, work);
    const auto rank = static_cast<std::size_t>(windows_ * length_ / 16);
    if (rank >= ratios.size()) return {low, highest_price<T>};
    const auto less = [](const Pair<T>& a, const Pair<T>& b) { return net_at(a, b) < 0; };
    return {low, select(std::span(ratios), rank, less, work)};
  }

 private:
  static constexpr double deviations = 3;

  Node first(Node window) const { return 1 + window * stride_ + (stride_ - length_) / 2; }

  template <class Visit>
  Pair<T> sweep_window(Node window, const Pair<T>& price, Visit visit, Work& work) const {
    work.steps += length_;
    return sweep(tree_, first(window), first(window) + length_, price, Ties::largest, visit);
  }

  static double ratio_of(const Pair<T>& totals) {
    return approximate(totals.profit) / approximate(totals.cost);
  }

  /// Of the windows' summed net value at `price`.
  static double standard_error(const std::vector<Pair<T>>& windows, double price) {
    double sum = 0;
    double squares = 0;
    for (const Pair<T>& totals : windows) {
      const double net = approximate(totals.profit) - price * approximate(totals.cost);
      sum += net;
      squares += net * net;
    }
    return std::sqrt(std::max(0.0, squares - sum * sum / static_cast<double>(windows.size())));
  }

  View<T> tree_;
  Node length_;
  Node windows_;
  Node stride_;
};

}  // namespace prunus::detail

// The default path for no negative cost: guess a narrow range for the optimum, settle most nodes in
// one pass, and solve the small tree that is left.
//
// If that tree's optimum lies in the range, it is the whole tree's: there the two trees have the
// same best net value, and it is 0. If not, it is still some plan's ratio, and the next range
// starts from it. The number of tries is fixed and the linear algorithm follows, so all is O(n).
#pragma once

#include "core/ratio/iterative.hpp"
#include "core/ratio/linear.hpp"
#include "core/ratio/sample.hpp"
#include "core/ratio/sift.hpp"

namespace prunus::detail {

template <class T>
class TunedSearch {
 public:
  TunedSearch(const View<T>& tree, Work& work) : tree_(tree), work_(work) {}

  /// The largest optimal plan.
  Choice<T> run(const Pair<Int128>& magnitude) {
    if (tree_.size < Sample<T>::least_tree) return solve_plainly(tree_);
    const Sample<T> sample(tree_);
    if (const auto likely = sample.likely_range(work_)) {
      if (const auto range = CoarseRange<T>::around(likely->low, likely->high, magnitude)) {
        if (auto answer = try_range(*range)) return std::move(*answer);
      }
    }
    improve(tree_.total());
    for (int round = 0; round < rounds; ++round) {
      // Far from the optimum, a plain pass gains as much as a range and costs less.
      if (auto answer = newton(tree_, best_, 1, work_)) return std::move(*answer);
      if (round == 0) continue;
      if (auto answer = try_range(sample.range_above(best_, work_))) return std::move(*answer);
    }
    return solve_linearly(tree_);
  }

 private:
  static constexpr int rounds = 8;
  static constexpr std::size_t plain_passes = 16;

  Choice<T> solve_linearly(const View<T>& tree) {
    work_.steps += tree.size;
    return best_at(tree, linear_optimum(tree, work_), Ties::largest);
  }

  Choice<T> solve_plainly(const View<T>& tree) {
    Pair<T> price = tree.total();
    auto answer = newton(tree, price, plain_passes, work_);
    return answer ? std::move(*answer) : solve_linearly(tree);
  }

  void improve(const Pair<T>& totals) {
    if (best_.cost == 0 || net_at(totals, best_) > 0) best_ = totals;
  }

  template <class Range>
  std::optional<Choice<T>> try_range(const Range& range) {
    work_.steps += tree_.size;
    std::optional<Sifted<T>> sifted = sift(tree_, range);
    if (!sifted || sifted->undecided.view().total().cost == 0) return {};
    const Choice<T> small = solve_plainly(sifted->undecided.view());
    improve(small.totals);
    if (!range.contains(small.totals)) return {};
    return Choice<T>{std::move(*sifted).expand(tree_, small.selected), small.totals};
  }

  View<T> tree_;
  Work& work_;
  Pair<T> best_{};  // the totals of the best plan so far, or a cost of 0 for none
};

}  // namespace prunus::detail

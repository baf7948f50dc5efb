// The exact search of a small tree: dynamic programming along the preorder, over lists of partial
// plans in which none has both less profit and more cost than another (Nemhauser and Ullmann).
// Lists are by value, not indexed by cost, so the size of the unit does not matter.
//
// Each node has a usual decision that is best at the price. A partial plan is finished by the usual
// decisions on the rest, which gives both a real plan to try and an exact bound to discard it by.
// It remembers only where it departed from them.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "core/budget/goal.hpp"
#include "core/sweep.hpp"

namespace prunus::detail {

template <class T>
class PartialPlans {
 public:
  /// `usual` says whether each node is kept when its parent is.
  PartialPlans(const View<T>& tree, Mask usual, const Pair<T>& price, Goal<T>& goal)
      : tree_(tree), usual_(std::move(usual)), price_(price), goal_(goal), rest_(tree.size + 1) {
    for (Node i = tree.size - 1; i >= 0; --i) {
      const Rest& without = rest_[tree.end[i]];
      rest_[i] = {usual_[i] != 0 ? rest_[i + 1].usual + tree[i] : without.usual,
                  std::max(rest_[i + 1].most_profit + tree.profit[i], without.most_profit)};
    }
  }

  /// Tries every plan that lies at most `loss` below the usual one at the price, tightening the
  /// goal with each that meets it. Returns false if it gave up, at `last_step` or as `effort` said.
  bool search(const Product<T>& loss, Effort& effort, std::size_t last_step) {
    least_net_ = net_at(rest_[0].usual, price_) - loss;
    List arrived{{tree_[0], 0}};
    try_finishing(arrived[0], 1);
    for (Node i = 1; i < tree_.size && net_at(rest_[0].usual - goal_.target, price_) >= 0; ++i) {
      List& skipping = waiting_[own_slot(tree_.slot[i])];
      const bool leaf = tree_.end[i] == i + 1;
      if (!effort.spend(arrived.size() + 1, bytes_needed(arrived, skipping))) return false;
      if (effort.steps() > last_step) return false;
      if (departures_.size() > sweep_at_) forget_unused(arrived);
      advance(arrived, i, false, scratch_);
      effort.spend(merge(skipping, scratch_));
      advance(arrived, i, true, arrived);
      if (leaf) {  // every subtree that ends here has the leaf's slot
        effort.spend(merge(arrived, skipping));
        skipping.clear();
      }
    }
    return true;
  }

  /// The last plan that met the goal.
  std::optional<Choice<T>> best() const {
    if (!best_) return {};
    Choice<T> choice{usual_, best_->totals};
    for (std::uint32_t link = best_->trail; link != 0; link = departures_[link].earlier) {
      choice.selected[departures_[link].position] ^= 1;
    }
    clear_orphans(tree_.end, choice.selected);
    return choice;
  }

 private:
  struct Partial {
    Pair<T> totals;
    std::uint32_t trail;  // its last departure, or 0
  };
  using List = std::vector<Partial>;  // by rising cost and rising profit

  struct Departure {
    Node position;
    std::uint32_t earlier;
  };

  /// What the positions from one on can add.
  struct Rest {
    Pair<T> usual{};
    T most_profit{};
  };

  void try_finishing(const Partial& partial, Node next) {
    const Pair<T> totals = partial.totals + rest_[next].usual;
    if (!goal_.met_by(totals)) return;
    best_ = {totals, partial.trail};
    goal_.beat(totals);
  }

  /// Takes or skips node i, keeping the partial plans that still have hope. `to` may be `from`.
  void advance(const List& from, Node i, bool take, List& to) {
    const Node next = take ? i + 1 : tree_.end[i];
    const Pair<T> added = take ? tree_[i] : Pair<T>{};
    const bool departs = take != (usual_[i] != 0);
    const Product<T> least =
        std::max(least_net_, net_at(goal_.target, price_)) - net_at(rest_[next].usual, price_);
    const std::size_t size = from.size();
    if (to.size() < size) to.resize(size);
    std::size_t count = 0;
    for (std::size_t k = 0; k < size; ++k) {
      Partial partial{from[k].totals + added, from[k].trail};
      if (partial.totals.cost > goal_.target.cost) break;
      if (net_at(partial.totals, price_) < least) continue;
      if (partial.totals.profit + rest_[next].most_profit < goal_.target.profit) continue;
      if (departs) {
        departures_.push_back({i, partial.trail});
        partial.trail = static_cast<std::uint32_t>(departures_.size() - 1);
        try_finishing(partial, next);
      }
      to[count++] = partial;
    }
    to.resize(count);
  }

  /// Rewrites only the part of `list` that `more` reaches, which along a path is just its end.
  /// Returns the work done.
  std::size_t merge(List& list, const List& more) {
    if (more.empty()) return 0;
    const auto start = std::partition_point(list.begin(), list.end(), [&](const Partial& partial) {
      return partial.totals.cost < more[0].totals.cost;
    });
    tail_.assign(start, list.end());
    list.erase(start, list.end());
    const auto append = [&](const Partial& partial) {
      if (!list.empty() && partial.totals.profit <= list.back().totals.profit) return;
      if (!list.empty() && partial.totals.cost == list.back().totals.cost) list.pop_back();
      list.push_back(partial);
    };
    auto old = tail_.begin();
    for (const Partial& partial : more) {
      for (; old != tail_.end() && old->totals.cost <= partial.totals.cost; ++old) append(*old);
      append(partial);
    }
    std::for_each(old, tail_.end(), append);
    return tail_.size() + more.size();
  }

  /// What is held now, and at most what the next node adds while vectors double.
  std::size_t bytes_needed(const List& arrived, const List& skipping) const {
    if (departures_.size() + arrived.size() > UINT32_MAX) return Effort::unlimited;
    std::size_t partials = arrived.capacity() + scratch_.capacity() + tail_.capacity();
    for (const List& list : waiting_) partials += list.capacity();
    return (partials + 4 * (arrived.size() + skipping.size())) * sizeof(Partial) +
           3 * (departures_.size() + arrived.size()) * sizeof(Departure);
  }

  /// Drops the departures that no partial plan leads to any more.
  void forget_unused(List& arrived) {
    const auto each_trail = [&](auto visit) {
      for (Partial& partial : arrived) visit(partial.trail);
      for (List& list : waiting_) {
        for (Partial& partial : list) visit(partial.trail);
      }
      if (best_) visit(best_->trail);
    };
    Buffer<std::uint32_t> moved_to(departures_.size(), 0);
    each_trail([&](std::uint32_t trail) { moved_to[trail] = 1; });
    for (std::size_t k = departures_.size(); k-- > 1;)
      moved_to[departures_[k].earlier] |= moved_to[k];
    moved_to[0] = 0;
    std::uint32_t count = 1;
    for (std::size_t k = 1; k < departures_.size(); ++k) {
      if (moved_to[k] == 0) continue;
      departures_[count] = {departures_[k].position, moved_to[departures_[k].earlier]};
      moved_to[k] = count++;
    }
    departures_.resize(count);
    each_trail([&](std::uint32_t& trail) { trail = moved_to[trail]; });
    sweep_at_ = std::max(sweep_at_, 4 * departures_.size());
  }

  View<T> tree_;
  Mask usual_;
  Pair<T> price_;
  Goal<T>& goal_;
  std::vector<Rest> rest_;
  Product<T> least_net_ = 0;
  std::array<List, max_slots> waiting_;  // those that skipped a subtree, until its range ends
  List scratch_;
  List tail_;
  std::vector<Departure> departures_{{0, 0}};
  std::size_t sweep_at_ = 1 << 16;
  std::optional<Partial> best_;
};

}  // namespace prunus::detail

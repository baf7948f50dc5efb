// The whole search for one graph: a good tree and a bound at once, then windows and branch and
// bound in turn. Windows get the larger share for as long as they gain.
#pragma once

#include "core/search/windows.hpp"

namespace prunus::detail {

template <class T>
struct Result {
  /// It may not beat anything, and has no entries if no tree was found.
  Solution<T> best;
  /// No tree loses less. It is never above the loss to beat, or the best tree's.
  T bound;
  std::size_t splits = 0;
};

/// Is told the loss to beat and the bound as they move, and says whether to go on.
template <class T>
using Watcher = std::function<bool(T to_beat, T bound)>;

/// The vertices of the first windows, and the steps that a window gets for each of its arcs.
inline constexpr Node first_width = 300;
inline constexpr Steps window_patience = 300;

template <class T>
T sixteen_times(T value) {
  for (int i = 0; i < 4; ++i) value += value;
  return value;
}

template <class T>
void search_on(const Graph<T>& graph, Branching<T>& search, const Watcher<T>& watcher,
               Allowance& allowance) {
  const auto go_on = [&] { return watcher(search.to_beat(), search.bound()) && !search.proved(); };
  const auto branch_for = [&](Steps steps) {
    const Steps until = allowance.spent() + steps;
    while (go_on() && !allowance.over() && allowance.spent() < until) {
      if (search.bytes() > allowance.options().memory_limit) return allowance.halt();
      search.step(allowance);
    }
  };
  Windows<T> windows(graph, search.best);
  Node width = first_width;
  if (search.last_size < 4 * width) branch_for(1);
  while (go_on() && !allowance.over()) {
    if (search.last_size < 2 * width) return branch_for(Allowance::unlimited);
    const Steps start = allowance.spent();
    const T before = search.best.loss;
    windows.sweep(width, window_patience, allowance, go_on);
    const bool gained =
        sixteen_times(before - search.best.loss) > search.best.loss - search.bound();
    if (gained) continue;
    branch_for((allowance.spent() - start) / 4);
    width += width / 2;
  }
}

/// The best tree that `verdict` leaves, if it loses less than `to_beat`.
template <class T>
Result<T> solve(const Graph<T>& whole, const Verdict& verdict, T to_beat, const Watcher<T>& watcher,
                Allowance& allowance) {
  // The fewer the prizes, the more the bound rules out, and the less it pays to reduce before it.
  const Steps prizes = whole.size() - std::count(whole.prize.begin(), whole.prize.end(), T{0});
  std::optional<Reduced<T>> first =
      prizes <= 32 ? what_is_left(whole, verdict) : reduce(whole, verdict, allowance);
  if (!first) return {{}, to_beat};
  Graph<T>& graph = first->graph;
  std::optional<Trail> second;
  if (prizes > 32 && graph.size() < 40 * prizes) {
    Verdict detours(graph);
    drop_detoured_arcs(graph, detours, allowance);
    Reduced<T> shorter = *reduce(graph, detours, allowance);
    graph = std::move(shorter.graph);
    second = std::move(shorter.trail);
  }

  Branching<T> search(graph, to_beat);
  {
    const Dual<T> dual = ascend(graph, to_beat, allowance);
    if (dual.bound >= to_beat) return {{}, to_beat};
    Solution<T> tree = construct(graph, dual, allowance);
    if (tree.loss > dual.bound) improve(graph, tree, 8, allowance);
    Verdict ruled = tree.loss > dual.bound
                        ? rule_out(graph, dual, std::min(to_beat, tree.loss), allowance)
                        : Verdict(graph);
    search.last_size = graph.size() * std::count(ruled.dropped.begin(), ruled.dropped.end(), 0) /
                       (1 + graph.arc_count());
    search.resume(std::move(tree), dual.bound, std::move(ruled));
  }
  search_on(graph, search, watcher, allowance);
  Result<T> result{search.best, search.bound(), search.splits};
  if (Entries& entry = result.best.entry; !entry.empty())
    entry = first->trail.lift(second ? second->lift(entry) : entry);
  return result;
}

}  // namespace prunus::detail

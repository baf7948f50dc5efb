// The best tree that takes exactly one of the arcs from vertex 0.
//
// Those arcs are too dear for any prize to pay for, so the ascent ends with one more set: all the
// vertices, which every such tree enters. The slack of each start then bounds the trees that begin
// there. The most promising start is searched and taken away, and the rest are bounded again, until
// none is left that could do better.
#pragma once

#include "core/search/solve.hpp"

namespace prunus::detail {

template <class T>
Dual<T> ascend_to_one_start(const Graph<T>& graph, Allowance& allowance,
                            const AscentStyle& style = {}) {
  Dual<T> dual = ascend(graph, endless<T>, allowance, style);
  T least = endless<T>;
  for (const Node arc : graph.arcs_from(0)) least = std::min(least, dual.slack[arc]);
  for (const Node arc : graph.arcs_from(0)) dual.slack[arc] -= least;
  dual.bound = std::min(endless<T>, dual.bound + least);
  return dual;
}

template <class T>
bool is_start(const Graph<T>& graph, Node vertex) {
  const Range entries = graph.arcs_into(vertex);
  return std::any_of(&graph.arcs[entries.first], &graph.arcs[entries.first] + entries.size(),
                     [](const Arc<T>& arc) { return arc.tail == 0; });
}

/// Drops the starts that do not lead to the first needed vertex.
template <class T>
void drop_stranded_starts(const Graph<T>& graph, Verdict& verdict) {
  const auto needed = std::find(graph.prize.begin(), graph.prize.end(), endless<T>);
  if (needed == graph.prize.end()) return;
  std::vector<Node> leading{static_cast<Node>(needed - graph.prize.begin())};
  Mask leads(graph.size(), 0);
  leads[leading.front()] = 1;
  for (std::size_t i = 0; i < leading.size(); ++i) {
    for (const Node arc : graph.arcs_into(leading[i])) {
      if (std::exchange(leads[graph.arcs[arc].tail], 1) == 0)
        leading.push_back(graph.arcs[arc].tail);
    }
  }
  for (const Node arc : graph.arcs_from(0))
    verdict.dropped[arc] |= leads[graph.arcs[arc].head] == 0;
}

/// `two_way` says that a tree is worth the same from whichever of its starts it is entered.
template <class T>
Result<T> solve_any_root(const Graph<T>& whole, Verdict verdict, bool two_way, T to_beat,
                         const Watcher<T>& watcher, Allowance& allowance) {
  Result<T> result{{}, endless<T>};  // of the starts that were searched
  std::size_t bytes = 0;
  Lineage::Pointer lineage;
  Graph<T> graph;
  T rest = 0;  // the bound on the others
  bool going = true;
  int vain_tries = 0;  // for a first tree, once all is spent
  drop_stranded_starts(whole, verdict);
  for (const Graph<T>* last = &whole;; last = &graph) {
    std::optional<Reduced<T>> left = what_is_left(*last, verdict);
    allowance.spend(2 * last->steps());
    if (!left) break;
    graph = std::move(left->graph);
    lineage = std::make_shared<Lineage>(std::move(left->trail), std::move(lineage), bytes);
    const Dual<T> dual = ascend_to_one_start(graph, allowance, {300});
    rest = std::max(rest, dual.bound);
    if (rest >= to_beat) break;
    const bool is_spent = !going || allowance.over() || bytes > allowance.options().memory_limit;
    if (is_spent && (to_beat < endless<T> || ++vain_tries > 4)) {
      result.bound = std::min(result.bound, rest);
      break;
    }
    const auto starts = graph.arcs_from(0);
    const Node start = *std::min_element(starts.begin(), starts.end(), [&](Node a, Node b) {
      const auto rank = [&](Node arc) {
        return std::pair(dual.slack[arc], T{0} - graph.prize[graph.arcs[arc].head]);
      };
      return rank(a) < rank(b);
    });
    const Node root = graph.arcs[start].head;
    Verdict rooted =
        to_beat == endless<T>
            ? Verdict(graph)
            : rule_out(
                  graph, dual, to_beat, [&](Node at) { return at == root || graph.prize[at] > 0; },
                  allowance);
    rooted.needed.push_back(root);
    for (const Node arc : starts) rooted.dropped[arc] = 1;
    for (const Node arc : graph.arcs_into(root)) rooted.dropped[arc] = arc != start;
    const Watcher<T> overall = [&](T loss, T) {
      return going = watcher(loss, std::min({rest, result.bound, loss}));
    };
    const Result<T> found = allowance.within(
        allowance.left() - allowance.left() / 4,
        [&](Allowance& share) { return solve(graph, rooted, to_beat, overall, share); });
    result.splits += found.splits;
    if (found.best.loss < result.best.loss) {
      result.best = {Lineage::lift(lineage.get(), found.best.entry), found.best.loss};
    }
    to_beat = std::min(to_beat, found.best.loss);
    result.bound = std::min(result.bound, std::max(rest, found.bound));
    if (rest >= to_beat) break;
    verdict = rule_out(
        graph, dual, to_beat, [&](Node at) { return graph.prize[at] > 0 || is_start(graph, at); },
        allowance);
    for (const Node arc : graph.arcs_into(root)) verdict.dropped[arc] |= two_way || arc == start;
  }
  result.bound = std::min(result.bound, to_beat);
  return result;
}

}  // namespace prunus::detail

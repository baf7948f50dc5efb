// From a model and a price to a graph, through the search, and back.
#pragma once

#include "core/search/any_root.hpp"
#include "core/search/priced.hpp"
#include "core/search/search.hpp"

namespace prunus::detail {

/// Where a plan can start at any of its nodes, it may as well start at a prize or beside an edge
/// that has one. A plan with neither is no better than the best node by itself.
template <class T>
Verdict drop_idle_starts(const Model& model, const Graph<T>& graph) {
  Verdict verdict(graph);
  Mask useful(graph.size(), 0);
  for (const Model::Way& way : model.ways) {
    if (graph.prize[way.head] > 0) useful[way.node < 0 ? way.tail : way.head] = 1;
  }
  Node cheapest = -1;
  for (const Node arc : graph.arcs_from(0)) {
    verdict.dropped[arc] = useful[graph.arcs[arc].head] == 0;
    if (verdict.dropped[arc] != 0 &&
        (cheapest < 0 || graph.arcs[arc].cost < graph.arcs[cheapest].cost))
      cheapest = arc;
  }
  if (cheapest >= 0) verdict.dropped[cheapest] = 0;
  return verdict;
}

template <class T>
Found Width<T>::search_net(const Model& model, const Units& units, const NetQuery& query,
                           Allowance& allowance) {
  const Priced<T> priced(model, units);
  allowance.spend(2 * priced.graph.steps());
  const T to_beat = query.floor ? priced.loss_to_beat(*query.floor, false) : endless<T>;
  std::pair<T, T> told{endless<T>, 0};
  bool going = true;
  const Watcher<T> watcher = [&](T loss, T bound) {
    if (query.watcher && loss < endless<T> &&
        std::exchange(told, {loss, bound}) != std::pair(loss, bound)) {
      going = query.watcher(priced.value(loss) - units.error - units.error, priced.value(bound));
    }
    return going;
  };
  const Graph<T>& graph = priced.graph;
  const bool two_way = model.one_start && model.is_two_way();
  const Verdict verdict = two_way ? drop_idle_starts(model, graph) : Verdict(graph);
  Result<T> result = model.one_start
                         ? solve_any_root(graph, verdict, two_way, to_beat, watcher, allowance)
                         : solve(graph, verdict, to_beat, watcher, allowance);
  Found found{std::move(result.best.entry), query.floor, result.splits};
  if (result.bound >= to_beat) return found;
  found.bound = priced.value(result.bound);
  if (result.bound == result.best.loss && units.shift == 0)
    found.bound = model.net(found.tree, query.price);
  if (query.floor) found.bound = std::max(found.bound, query.floor);
  return found;
}

template <class T>
bool Width<T>::narrow(Model& model, const Units& units, const Number& value, Allowance& allowance) {
  const Priced<T> priced(model, units);
  const T to_beat = priced.loss_to_beat(value, true);
  const Dual<T> dual = ascend(priced.graph, to_beat, allowance);
  if (dual.bound >= to_beat) return false;
  Mask may_end = model.needed;
  for (const Model::Way& way : model.ways) may_end[way.head] |= model.weight(way).profit > 0;
  const Verdict verdict =
      rule_out(priced.graph, dual, to_beat, [&](Node at) { return may_end[at] != 0; }, allowance);
  for (const Node vertex : verdict.needed) model.needed[vertex] = 1;
  model.keep_ways([&](Node way) { return verdict.dropped[way] == 0; });
  return true;
}

}  // namespace prunus::detail

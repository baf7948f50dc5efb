// Local search, after the key-path exchange of Uchoa and Werneck (2012). A path between two of the
// tree's vertices closes a loop. Open the loop elsewhere: the part beyond the opening turns round,
// and what is left hanging there is pruned. Exchanges on loops that share no arc cannot disturb one
// another, so one pass makes many.
#pragma once

#include "core/search/survey.hpp"

namespace prunus::detail {

template <class T>
class Exchanges {
 public:
  Exchanges(const Graph<T>& graph, const Entries& tree)
      : graph_(graph), survey_(graph, tree), entry_(tree), reverse_(graph.size(), -1) {}

  /// The tree after one pass, with a way to each other vertex. O(m log m).
  Entries run(Allowance& allowance) && {
    find_paths();
    Steps steps = 6 * graph_.steps();
    std::vector<Move> moves;
    for (const Node vertex : survey_.order) {
      for (const Node arc : graph_.arcs_into(vertex)) {
        const Node tail = graph_.arcs[arc].tail;
        if (arc == entry_[vertex] || source_[tail] < 0 || survey_.is_above(vertex, source_[tail]))
          continue;
        const Move move = best_move(arc, steps);
        if (move.gain > 0) moves.push_back(move);
      }
    }
    std::stable_sort(moves.begin(), moves.end(),
                     [](const Move& a, const Move& b) { return a.gain > b.gain; });
    Mask used(graph_.size(), 0);
    for (const Move& move : moves) steps += make(move, used);
    allowance.spend(steps);
    return std::move(entry_);
  }

 private:
  /// How far up from its end a path may open its loop.
  static constexpr int reach = 24;

  struct Move {
    T gain;
    Node arc;     // the last of the path
    Node turned;  // the last vertex of the part that turns round
  };

  T cost_into(Node vertex) const { return graph_.arcs[entry_[vertex]].cost; }

  /// From the tree to each other vertex. A prize on the way pays for some of the path.
  void find_paths() {
    distance_.assign(graph_.size(), endless<T>);
    source_.assign(graph_.size(), -1);
    for (const Node vertex : survey_.order) distance_[vertex] = 0, source_[vertex] = vertex;
    Heap<T> heap;
    const auto look_from = [&](Node vertex) {
      for (const Node arc : graph_.arcs_from(vertex)) {
        const auto [tail, head, cost] = graph_.arcs[arc];
        if (head == survey_.parent[vertex]) reverse_[vertex] = arc;
        if (source_[head] >= 0 || distance_[vertex] + cost >= distance_[head]) continue;
        entry_[head] = arc;
        heap.push(distance_[head] = distance_[vertex] + cost, head);
      }
    };
    for (const Node vertex : survey_.order) look_from(vertex);
    while (!heap.empty()) {
      const auto [far, vertex] = heap.pop();
      if (source_[vertex] >= 0) continue;
      source_[vertex] = source_[graph_.arcs[entry_[vertex]].tail];
      distance_[vertex] = far - std::min(far, graph_.prize[vertex]);
      look_from(vertex);
    }
  }

  Move best_move(Node arc, Steps& steps) const {
    const auto [tail, head, cost] = graph_.arcs[arc];
    Move best{0, arc, head};
    T turning = T{0} - distance_[tail] - cost;  // the gain so far if all up to here turns round
    Move open{turning, arc, head};              // the best with the opening at or below here
    bool can_turn = true;
    for (Node vertex = head, climbed = 0; climbed < reach; ++climbed, ++steps) {
      open.gain += cost_into(vertex);
      if (open.gain > best.gain) best = open;
      const Node above = survey_.parent[vertex];
      if (survey_.is_above(above, source_[tail])) break;
      can_turn = can_turn && reverse_[vertex] >= 0;
      if (can_turn) turning += cost_into(vertex) - graph_.arcs[reverse_[vertex]].cost;
      const bool can_go = survey_.branch[above].needs == survey_.branch[vertex].needs;
      open.gain -= survey_.branch[above].worth - survey_.share(vertex, cost_into(vertex));
      if (can_turn && (!can_go || turning > open.gain)) {
        open = {turning, arc, above};
      } else if (!can_go) {
        break;
      }
      vertex = above;
    }
    return best;
  }

  /// Unless its loop meets that of an earlier move.
  Steps make(const Move& move, Mask& used) {
    const Node head = graph_.arcs[move.arc].head;
    const Node source = source_[graph_.arcs[move.arc].tail];
    loop_.clear();
    for (const auto& [start, other] : {std::pair(head, source), {source, head}}) {
      for (Node at = start; !survey_.is_above(at, other); at = survey_.parent[at]) {
        if (used[at] != 0) return static_cast<Steps>(loop_.size());
        loop_.push_back(at);
      }
    }
    for (const Node vertex : loop_) used[vertex] = 1;
    entry_[head] = move.arc;
    for (Node at = head; at != move.turned; at = survey_.parent[at])
      entry_[survey_.parent[at]] = reverse_[at];
    return static_cast<Steps>(loop_.size());
  }

  const Graph<T>& graph_;
  Survey<T> survey_;
  Entries entry_;
  std::vector<Node> reverse_;  // for each vertex of the tree, an arc to its parent
  Buffer<T> distance_;
  std::vector<Node> source_;
  std::vector<Node> loop_;
};

/// Makes passes for as long as they gain, `passes` at most.
template <class T>
void improve(const Graph<T>& graph, Solution<T>& tree, int passes, Allowance& allowance) {
  for (; passes > 0 && tree.loss < endless<T> && !allowance.halted(); --passes) {
    Solution<T> next = prune(graph, Exchanges<T>(graph, tree.entry).run(allowance));
    if (next.loss >= tree.loss) return;
    tree = std::move(next);
  }
}

}  // namespace prunus::detail

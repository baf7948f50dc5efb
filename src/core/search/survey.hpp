// What each branch of a tree is worth, and so the best tree within it. Two passes.
#pragma once

#include "core/search/graph.hpp"

namespace prunus::detail {

template <class T>
struct Survey {
  /// Of a vertex and what is worth keeping below it.
  struct Branch {
    T worth;     // the finite prizes less the arcs, without the arc into it
    Node needs;  // how many of them every tree must have
    Node size;   // how many vertices lie below, kept or not, with itself
  };

  /// Entries that do not lead back to vertex 0 are passed over.
  Survey(const Graph<T>& graph, const Entries& entry)
      : parent(graph.size(), -1), place(graph.size(), -1), kept(graph.size(), 0) {
    std::vector<Node> first_child(graph.size(), -1);
    Buffer<Node> sibling(graph.size());
    T prizes = 0;
    Node needs = 0;
    branch.reserve(graph.size());
    for (Node vertex = 0; vertex < graph.size(); ++vertex) {
      const bool needed = graph.needs(vertex);
      branch.push_back({needed ? 0 : graph.prize[vertex], needed, 1});
      prizes += branch.back().worth;
      needs += needed;
      if (entry[vertex] < 0) continue;
      parent[vertex] = graph.arcs[entry[vertex]].tail;
      sibling[vertex] = std::exchange(first_child[parent[vertex]], vertex);
    }
    order.reserve(graph.size());
    for (Node vertex = 0;;) {
      place[vertex] = static_cast<Node>(order.size());
      order.push_back(vertex);
      Node next = first_child[vertex];
      for (; next < 0 && vertex != 0; vertex = parent[vertex]) {
        next = sibling[vertex];
        const Branch& below = branch[vertex];
        const T gain = below.worth - graph.arcs[entry[vertex]].cost;
        kept[vertex] = below.needs > 0 || gain > 0;
        Branch& above = branch[parent[vertex]];
        above = {above.worth + (kept[vertex] != 0 ? gain : 0), above.needs + below.needs,
                 above.size + below.size};
      }
      if (next < 0) break;
      vertex = next;
    }
    kept[0] = 1;
    for (const Node vertex : std::span(order).subspan(1)) kept[vertex] &= kept[parent[vertex]];
    loss = branch[0].needs < needs ? endless<T> : graph.offset + prizes - branch[0].worth;
  }

  bool is_above(Node upper, Node lower) const {
    return place[upper] <= place[lower] && place[lower] < place[upper] + branch[upper].size;
  }
  /// What a vertex's branch adds to that of its parent, given the cost of the arc between them.
  T share(Node vertex, T cost) const {
    const T gain = branch[vertex].worth - cost;
    return branch[vertex].needs > 0 || gain > 0 ? gain : 0;
  }
  /// The best tree within the one that was surveyed.
  Solution<T> pruned(Entries entry) const {
    for (std::size_t vertex = 0; vertex < entry.size(); ++vertex) {
      if (kept[vertex] == 0) entry[vertex] = -1;
    }
    return {std::move(entry), loss};
  }

  std::vector<Node> parent;
  std::vector<Node> order;  // preorder
  std::vector<Node> place;  // in `order`, or -1
  Buffer<Branch> branch;
  Mask kept;
  T loss;
};

template <class T>
Solution<T> prune(const Graph<T>& graph, Entries entry) {
  const Survey<T> survey(graph, entry);
  return survey.pruned(std::move(entry));
}

}  // namespace prunus::detail

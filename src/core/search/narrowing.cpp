// The ways in which a model is cut down to some of its plans, at no price in particular.
#include "core/network/sets.hpp"
#include "core/search/model.hpp"

namespace prunus::detail {

void Model::decide(const Decision& decision) {
  if (decision.vertex < 0) return;
  if (decision.taken) needed[decision.vertex] = 1;
  // A plan that may start anywhere and has the vertex may as well start there.
  const bool whole_vertex = decision.arc < 0 || (one_start && is_two_way());
  keep_ways([&](Node i) {
    const bool enters = ways[i].head == decision.vertex;
    const bool is_rival =
        decision.arc >= 0 && i != decision.arc && (enters || (one_start && ways[i].tail == 0));
    return !(decision.taken ? is_rival : whole_vertex ? enters : i == decision.arc);
  });
  one_start = one_start && !decision.taken;
}

bool Model::drop_idle_ways() {
  Graph<std::int64_t> graph;
  graph.prize.assign(size(), 0);
  graph.arcs.reserve(ways.size());
  for (const Way& way : ways) graph.arcs.push_back({way.tail, way.head, 0});
  graph.finish();
  Mask there(ways.size(), 0);
  std::vector<Node> entries(size(), 0);
  std::vector<Node> pending{0};
  for (std::size_t i = 0; i < pending.size(); ++i) {
    for (const Node way : graph.arcs_from(pending[i])) {
      there[way] = 1;
      if (entries[ways[way].head]++ == 0) pending.push_back(ways[way].head);
    }
  }
  for (Node vertex = 1; vertex < size(); ++vertex) {
    if (needed[vertex] != 0 && entries[vertex] == 0) return false;
  }
  const auto drop = [&](Node way) {
    if (std::exchange(there[way], 0) == 0) return;
    --entries[ways[way].head];
    pending.insert(pending.end(), {ways[way].head, ways[way].tail});
  };
  // Each vertex is looked at a few times at most, so that one with many ways takes no square of
  // them.
  Mask looks(size(), 0);
  while (!pending.empty()) {
    const Node vertex = pending.back();
    pending.pop_back();
    if (vertex == 0 || entries[vertex] == 0 || looks[vertex] > 8) continue;
    ++looks[vertex];
    // No plan turns back. So a way in is idle if it brings nothing and leads on only to its own
    // tail, and a way on is idle if it leads to the tail of all ways in.
    constexpr Node none = -1;
    constexpr Node several = -2;
    const auto note = [&](Node& only, Node other) {
      only = only == none || only == other ? other : several;
    };
    Node from = none;
    Node to = none;
    for (const Node way : graph.arcs_into(vertex)) {
      if (there[way] != 0) note(from, ways[way].tail);
    }
    for (const Node way : graph.arcs_from(vertex)) {
      if (ways[way].head == from && !one_start) drop(way);
      if (there[way] != 0) note(to, ways[way].head);
    }
    for (const Node way : graph.arcs_into(vertex)) {
      if (needed[vertex] == 0 && !one_start && weight(ways[way]).profit <= 0 &&
          (to == none || to == ways[way].tail))
        drop(way);
    }
  }
  keep_ways([&](Node way) { return there[way] != 0; });
  return true;
}

Node Model::loops() const {
  Sets joined(size());
  std::vector<std::pair<Node, Node>> pairs;
  for (const Way& way : ways) pairs.emplace_back(std::minmax(way.tail, way.head));
  std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return static_cast<Node>(std::count_if(pairs.begin(), pairs.end(), [&](const auto& pair) {
    return !joined.join(pair.first, pair.second);
  }));
}

bool Model::is_tree() const {
  const auto share_head = [](const Way& a, const Way& b) { return a.head == b.head; };
  return !one_start && std::adjacent_find(ways.begin(), ways.end(), share_head) == ways.end();
}

void Model::keep_built(const NetworkPlan& plan) {
  const std::vector<std::uint8_t> nodes = plan.selected();
  const std::vector<std::uint8_t> edges = plan.edges();
  const auto is_taken = [&](const Way& way) {
    return way.node >= 0 && nodes[way.node] != 0 && plan.route().edges()[way.node] == way.edge;
  };
  Mask entered(size(), 0);
  for (const Way& way : ways) {
    entered[way.head] |= is_taken(way);
    needed[way.head] |= is_taken(way) || (way.node < 0 && way.edge >= 0 && edges[way.edge] != 0);
  }
  std::erase_if(ways, [&](const Way& way) {
    return (entered[way.head] != 0 || (one_start && way.tail == 0)) && !is_taken(way);
  });
  one_start = false;
}

}  // namespace prunus::detail

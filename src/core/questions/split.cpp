// Little is left to decide once all customers are decided, or all forks, or all loops are opened.
// The split is among whichever are fewest, where the two trees differ and the most is at stake.
#include "core/questions/split.hpp"

namespace prunus::detail {
namespace {

/// For each vertex of the tree, how many lie below it, with itself.
std::vector<Node> loads(const Model& model, const Entries& tree) {
  std::vector<Node> load(model.size(), 0);
  std::vector<Node> waiting(model.size(), 0);
  for (const Node way : tree) {
    if (way >= 0) ++waiting[model.ways[way].tail];
  }
  for (Node leaf = 1; leaf < std::ssize(tree); ++leaf) {
    for (Node at = leaf; tree[at] >= 0 && waiting[at] == 0;) {
      waiting[at] = -1;
      const Node above = model.ways[tree[at]].tail;
      load[above] += ++load[at];
      --waiting[above];
      at = above;
    }
  }
  return load;
}

/// Of the ways that `is_choice`, the one that carries the most of the tree.
template <class IsChoice>
Decision busiest_way(const Model& model, const Entries& tree, IsChoice is_choice) {
  const std::vector<Node> load = loads(model, tree);
  std::pair<Node, Node> best{-1, -1};
  for (Node way = 0; way < std::ssize(model.ways); ++way) {
    const Node head = model.ways[way].head;
    if (is_choice(model.ways[way]))
      best = std::max(best, {load[head] > 0 && tree[head] == way ? load[head] : 0, way});
  }
  return {model.ways[best.second].head, best.second};
}

}  // namespace

Decision choose_split(const Model& model, const Bracket& bracket) {
  const Entries& tree = bracket.rich.empty() ? bracket.cheap : bracket.rich;
  if (model.one_start)
    return busiest_way(model, tree, [](const Model::Way& way) { return way.tail == 0; });
  std::vector<Node> entries(model.size(), 0);
  std::vector<Node> exits(model.size(), 0);
  std::vector<Int128> profit(model.size(), 0);
  for (const Model::Way& way : model.ways) {
    ++entries[way.head], ++exits[way.tail];
    profit[way.head] = std::max(profit[way.head], model.weight(way).profit);
  }
  std::vector<Node> customers;
  std::vector<Node> forks;
  for (Node vertex = 1; vertex < model.size(); ++vertex) {
    if (model.needed[vertex] != 0) continue;
    if (profit[vertex] > 0) customers.push_back(vertex);
    if (exits[vertex] > 1) forks.push_back(vertex);
  }
  const bool on_forks = !forks.empty() && forks.size() < customers.size();
  const std::vector<Node>& choices = on_forks ? forks : customers;
  if (choices.empty() || std::ssize(choices) >= model.loops()) {
    return busiest_way(model, tree, [&](const Model::Way& way) { return entries[way.head] > 1; });
  }
  const std::vector<Node> load = loads(model, tree);
  const auto rank = [&](Node at) {
    const bool disputed = !bracket.cheap.empty() && (tree[at] < 0) != (bracket.cheap[at] < 0);
    return std::pair(disputed, on_forks ? load[at] : profit[at]);
  };
  return {*std::max_element(choices.begin(), choices.end(),
                            [&](Node a, Node b) { return rank(a) < rank(b); })};
}

}  // namespace prunus::detail

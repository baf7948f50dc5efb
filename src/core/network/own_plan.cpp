// A caller's own plan on a network: whether it is one, and the route that it takes.
#include <string>

#include "core/network/forest.hpp"

namespace prunus {

using namespace detail;

namespace {

class OwnPlan {
 public:
  using Flags = std::span<const std::uint8_t>;

  OwnPlan(const Network& network, Flags selected, std::optional<Flags> built,
          std::span<const Node> parents)
      : network_(network),
        data_(Access::data(network)),
        selected_(selected),
        built_(built),
        parents_(parents) {
    check_length("entries", selected.size(), network.size(), "nodes");
    if (built) check_length("entries", built->size(), data_.edges.size(), "edges");
    if (!parents.empty()) check_length("parents", parents.size(), network.size(), "nodes");
  }

  NetworkPlan make() const {
    check_nodes();
    if (built_) check_edges();
    Forest forest = connect();
    forest.span(Routing::shortest_path);
    const Route route =
        make_route(network_, std::move(forest), Routing::given, built_.value_or(Flags()));
    std::vector<std::uint8_t> taken(selected_.begin(), selected_.end());
    for (const Node edge : route.tree_edges().subspan(network_.size())) {
      const auto serves = [&](Node end) { return has(end) && route.edges()[end] == edge; };
      taken.push_back(built_ ? (*built_)[edge] != 0
                             : data_.edge_rules[edge] == Rule::required ||
                                   serves(data_.edges[edge].from) || serves(data_.edges[edge].to));
    }
    return plan_along(route, plan_of(route.tree(), taken));
  }

 private:
  bool has(Node node) const { return selected_[node] != 0; }
  Node stated_parent(Node node) const { return parents_.empty() ? -1 : parents_[node]; }

  void check_nodes() const {
    for (Node node = 0; node < data_.size(); ++node) {
      if (!has(node) && data_.needed[node] != 0) {
        throw_no_plan(node, " must be in every plan, but is missing");
      }
      if (has(node) && data_.node_rules[node] == Rule::forbidden) {
        throw_no_plan(node, " is forbidden, or lies below a forbidden node");
      }
    }
  }

  void check_edges() const {
    for (Node edge = 0; edge < data_.edge_count(); ++edge) {
      const auto [from, to] = data_.edges[edge];
      const Rule rule = data_.edge_rules[edge];
      if (rule == Rule::existing) continue;
      if ((*built_)[edge] == 0) {
        if (rule == Rule::required) throw_no_plan(to, " is on a required edge, which is not built");
        continue;
      }
      if (rule == Rule::forbidden) throw_no_plan(to, " is on a forbidden edge, which is built");
      const bool served = has(from) || (has(to) && data_.leads_from(edge, to));
      if (data_.alone[edge] != 0 ? !served : !has(from) || !has(to)) {
        throw_no_plan(has(from) ? to : from,
                      " is on an edge that is built, but is not in the plan");
      }
    }
  }

  Tier tier(Node from, Node edge, Node to) const {
    const Rule rule = data_.edge_rules[edge];
    if (!has(to) || rule == Rule::forbidden || (built_ && (*built_)[edge] == 0) ||
        (stated_parent(to) >= 0 && stated_parent(to) != from)) {
      return Tier::never;
    }
    // Of the edges that are listed, one that can be built alone need not serve anything.
    return (built_ ? data_.alone[edge] == 0 : rule == Rule::required) ? Tier::fixed
                                                                      : Tier::ordinary;
  }

  /// The plan's nodes that may be a root, the likeliest first.
  std::vector<Node> possible_roots() const {
    std::vector<Node> roots;
    for (Node node = 0; node < data_.size(); ++node) {
      if (has(node) && stated_parent(node) < 0 &&
          (data_.has_any_root() || data_.is_root[node] != 0))
        roots.push_back(node);
    }
    if (data_.has_any_root()) return roots;
    std::stable_sort(roots.begin(), roots.end(), [&](Node a, Node b) {
      return data_.node_weight(a).cost < data_.node_weight(b).cost;
    });
    return roots;
  }

  /// Grows from one root after another, each of which the earlier ones did not reach.
  Forest grow_from(std::span<const Node> roots, Routing kind) const {
    Forest forest(data_, true);
    const auto tier_of = [&](Node from, Node edge, Node to) { return tier(from, edge, to); };
    forest.settle_fixed_roots();
    // A plan that lists no edges, or that lists parents, uses every root that it has.
    if (!data_.has_any_root() && (!built_ || !parents_.empty())) {
      for (const Node root : roots) forest.settle(root, -1);
    }
    forest.grow(kind, tier_of);
    for (const Node root : roots) {
      forest.settle(root, -1);
      forest.grow(kind, tier_of);
    }
    return forest;
  }

  Forest connect() const {
    std::vector<Node> roots = possible_roots();
    if (data_.has_any_root()) {
      if (roots.empty()) {
        throw NoAnswer(Cause::infeasible, "node 0 is no root, nor is any other in the plan", {0});
      }
      // If any node reaches all the others, the last one that had to be tried does.
      const Forest trial = grow_from(roots, Routing::min_spanning);
      roots = {*std::find_if(trial.order.rbegin(), trial.order.rend(),
                             [&](Node node) { return trial.parent[node] == no_parent; })};
    }
    Forest forest = grow_from(roots, Routing::min_spanning);
    // The fault is at the top of a piece that hangs in the air, if the parents show one.
    Node stray = -1;
    for (Node node = data_.size() - 1; node >= 0; --node) {
      if (!has(node) || forest.settled[node] != 0) continue;
      const Node parent = stated_parent(node);
      if (parent >= 0 && parent < data_.size() && !has(parent)) {
        throw_no_plan(node, " is in the plan, but its parent is not");
      }
      stray = node;
    }
    if (stray >= 0) throw_no_plan(stray, " is in the plan, but has no way to a root within it");
    return forest;
  }

  const Network& network_;
  const NetworkData& data_;
  Flags selected_;
  std::optional<Flags> built_;
  std::span<const Node> parents_;
};

}  // namespace

NetworkPlan plan_of(const Network& network, std::span<const std::uint8_t> selected,
                    std::span<const std::uint8_t> edges, std::span<const Node> parents) {
  return OwnPlan(network, selected, edges, parents).make();
}

NetworkPlan plan_by_parents(const Network& network, std::span<const std::uint8_t> selected,
                            std::span<const Node> parents) {
  return OwnPlan(network, selected, std::nullopt, parents).make();
}

}  // namespace prunus

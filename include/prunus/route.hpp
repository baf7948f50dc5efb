// A way to every node of a network, and a plan along such a way.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "prunus/network.hpp"
#include "prunus/plan.hpp"
#include "prunus/tree.hpp"

namespace prunus {

namespace detail {
struct RouteData;
}

enum class Routing : std::uint8_t {
  search,         ///< every route of the network
  shortest_path,  ///< only the tree of the cheapest paths from the roots
  min_spanning,   ///< only the cheapest tree that reaches every node
  given,          ///< the route of the caller's own plan; not a choice for a question
};

/// A tree over a network, to which any question about a Tree can be put. Cheap to copy.
class Route {
 public:
  Routing routing() const;
  /// For each node of the network, the node and the edge that serve it. Both are -1 for a root and
  /// for a node that no root reaches.
  std::span<const Node> parents() const;
  std::span<const Node> edges() const;

  /// With the network's root cost and constraints. Its first nodes are the network's, and those
  /// that no root reaches are forbidden. Any further node is an edge that can be built by itself.
  const Tree& tree() const;
  /// For each node of tree(), the edge that is built with it, or -1.
  std::span<const Node> tree_edges() const;

 private:
  friend detail::Access;
  Route() = default;

  std::shared_ptr<const detail::RouteData> data_;
};

/// A Plan whose nodes are those of a network. Cheap to copy; it stays valid after that is gone.
class NetworkPlan : public Plan {
 public:
  /// `optimal` if that is proved for the whole network. Otherwise `optimal_for_tree` if it is
  /// proved for route().tree(), and else `feasible`.
  Status status = Status::feasible;
  /// No plan in the network does better on the question that was asked. There is none where only
  /// spanning trees were tried, which route().routing() shows.
  std::optional<Number> bound{};
  /// The distance from the plan's value to the bound, in the same unit.
  std::optional<Number> gap{};

  /// 1 or 0 for each edge of the network. O(n + m).
  std::vector<std::uint8_t> edges() const;
  /// The plan's own way to its nodes, continued to all the others.
  const Route& route() const { return route_; }
  /// The same plan, as one of route().tree().
  const Plan& on_tree() const { return on_tree_; }

 private:
  friend detail::Access;
  NetworkPlan(const Plan& plan, Route route, Plan on_tree)
      : Plan(plan), route_(std::move(route)), on_tree_(std::move(on_tree)) {}

  Route route_;
  Plan on_tree_;
};

/// One of the two spanning trees. It keeps to existing and required edges, and passes a forbidden
/// node or edge only where there is no other way. A profit on an edge that it leaves out is in no
/// plan. O(m log m). Throws NoAnswer if it cannot meet the constraints.
Route spanning_route(const Network& network, Routing routing);

/// A plan of route.tree(), as a plan of the network. Its status is `feasible`.
NetworkPlan plan_along(const Route& route, const Plan& on_tree);

/// The caller's own plan, from 1 or 0 for each node and for each edge. All its edges are paid for,
/// also those that close a loop. O(m log m). Throws NoAnswer (Cause::infeasible) unless it is a
/// plan; the error names one node, as for a Tree. `parents` is empty, or has for each node the
/// neighbour that serves it, or -1. Without them, of the optional roots that edges join the
/// cheapest is used.
NetworkPlan plan_of(const Network& network, std::span<const std::uint8_t> selected,
                    std::span<const std::uint8_t> edges, std::span<const Node> parents = {});

/// The same for a plan that does not list its edges. A node whose parent is not given is joined
/// cheaply.
NetworkPlan plan_by_parents(const Network& network, std::span<const std::uint8_t> selected,
                            std::span<const Node> parents = {});

}  // namespace prunus

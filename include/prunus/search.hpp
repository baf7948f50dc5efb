// The questions about a Network. Each is NP-hard, so the search has limits. It has a good plan
// early, and wherever it stops it gives its best plan and a bound that is true.
//
// Minimising, a negative price, a negative best ratio and negative costs (for `net`, only those of
// edges and of optional roots) are not searched: the better of the two spanning trees answers.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "prunus/frontier.hpp"
#include "prunus/net.hpp"
#include "prunus/optimize.hpp"
#include "prunus/ratio.hpp"
#include "prunus/rollout.hpp"
#include "prunus/route.hpp"

namespace prunus {

/// The search always stops at a proof.
struct SearchOptions {
  Routing routing = Routing::search;
  /// Unless `keep_on`, it stops after a fixed amount of work for the network's size. If that comes
  /// before the time limit, the answer is the same on every machine and for any number of threads.
  bool keep_on = false;
  std::chrono::duration<double> time_limit{60};
  /// Stop once the bound is within this fraction of the value.
  Number gap{};
  /// Bytes for the search, beyond the O(n + m) that it always needs.
  std::size_t memory_limit = std::size_t{2} << 30;
  /// More than 1 lets the search start threads.
  unsigned threads = 1;
  /// Both are called often, on the caller's thread. Return true to stop.
  std::function<bool()> interrupted{};
  std::function<void(const Number& value, const Number& bound)> progress{};
  /// A plan of the same network. The answer is no worse.
  std::optional<NetworkPlan> start{};
};

/// As for a Tree. Ties are settled within the route that was found.
NetworkPlan best_net(const Network& network, const Number& price = 1,
                     const NetOptions& options = {}, const SearchOptions& search = {});
NetworkPlan best_ratio(const Network& network, const RatioOptions& options = {},
                       const SearchOptions& search = {});
NetworkPlan best_under_budget(const Network& network, const Number& max_cost,
                              const SearchOptions& search = {});
NetworkPlan cheapest_with_profit(const Network& network, const Number& min_profit,
                                 const SearchOptions& search = {});

namespace detail {
struct NetworkFrontierData;
}

/// The best plans at all prices from 0 up, each along its own route. They need not be nested.
/// Where only a spanning tree was tried, it is that tree's frontier, over all prices.
class NetworkFrontier {
 public:
  /// As in Frontier. The last piece's price_low is 0.
  const std::vector<Piece>& pieces() const;
  std::size_t piece_at(const Number& price, Ties ties = Ties::largest) const;
  /// Their bound and gap are for the net value: at `price`, or at the piece's price_low.
  /// O(m log m).
  NetworkPlan plan_at(const Number& price, Ties ties = Ties::largest) const;
  NetworkPlan plan(std::size_t piece, Ties ties = Ties::largest) const;

  /// `optimal` or `optimal_for_tree`.
  Status status() const;
  /// No plan lies above the line through these corners, which go by rising cost; beyond the last it
  /// is level. They are the pieces' if the frontier is proved, and none for a spanning tree.
  const std::vector<Corner>& ceiling() const;
  /// The most by which any plan's net value, at any price, may exceed the frontier's.
  const std::optional<Number>& gap() const;
  /// The one tree for what needs one, such as events: that of the piece with the best ratio.
  const Route& route() const;

 private:
  friend detail::Access;
  NetworkFrontier() = default;

  std::shared_ptr<const detail::NetworkFrontierData> data_;
};

NetworkFrontier frontier(const Network& network, Sense sense = Sense::maximize,
                         const SearchOptions& search = {});

/// What is built stays built, so a build order has one route. It passes through the plan with the
/// best ratio, which is extended at falling prices.
struct NetworkRollout {
  Route route;
  /// Of route.tree().
  Rollout rollout;
};

NetworkRollout rollout(const Network& network, const SearchOptions& search = {});

/// The best over the two spanning trees and the routes of the frontier. Where there are loops the
/// status is at best `optimal_for_tree` or `optimal_if_quasiconvex`, and speaks of plan.route().
struct NetworkOptimum {
  NetworkPlan plan;
  double value;
  Status status;
  std::string doubt{};
};

NetworkOptimum optimize(const Network& network,
                        const std::function<double(double x, double y)>& objective,
                        Sense sense = Sense::maximize, const SearchOptions& search = {});
NetworkOptimum least_cost_over_reliability(const Network& network,
                                           const SearchOptions& search = {});
NetworkOptimum least_risk(const Network& network, const Number& k = 1,
                          const SearchOptions& search = {});
NetworkOptimum least_variance(const Network& network, const SearchOptions& search = {});

}  // namespace prunus

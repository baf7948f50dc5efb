// Every answer about a network is a tree solver's answer on some route. This keeps the best.
#pragma once

#include <functional>
#include <optional>

#include "core/network/data.hpp"
#include "prunus/search.hpp"

namespace prunus::detail {

class Contest {
 public:
  struct Entry {
    Plan plan;
    /// The higher wins, and of equals the earlier.
    Number score;
    bool proved_for_tree = true;
  };
  using Solve = std::function<Entry(const Tree&)>;

  /// Throws InvalidInput for options that make no sense.
  Contest(const Network& network, const SearchOptions& options, Solve solve);

  /// Says whether the route holds a better plan. A route that has none is no error, since a
  /// conflict, say, may be its own fault; but a ratio that is unbounded on it is so on the network.
  bool enter(const std::function<Route()>& make_route);
  bool enter(const Route& route);
  /// The route of SearchOptions::start, if there is one.
  void enter_start();
  /// The spanning trees that SearchOptions::routing allows, and the start.
  void enter_spanning_trees();

  bool has_plan() const { return plan_.has_value(); }
  const Number& score() const { return score_; }
  /// Both throw the first route's refusal if none had a plan.
  const NetworkPlan& plan() const;
  /// `bound` is on the score; `sign` turns that into the question's own value.
  NetworkPlan finish(std::optional<Number> bound, int sign = 1) const;
  /// Where the network is a tree, what is proved for that is proved for all.
  NetworkPlan finish_on_spanning_trees(int sign = 1);

 private:
  const Network& network_;
  const SearchOptions& options_;
  Solve solve_;
  std::optional<NetworkPlan> plan_;
  Number score_;
  std::optional<NoAnswer> refusal_;
};

/// Whether there is no choice of route.
inline bool is_tree(const NetworkData& data) { return data.loops == 0 && !data.has_any_root(); }

/// Whether the search is wanted, and can take the network's costs. Only `net` can take a negative
/// one, on a node that is no optional root.
bool is_searched(const Network& network, const SearchOptions& options, bool for_net = false);

inline int sign_of(Sense sense) { return sense == Sense::maximize ? 1 : -1; }

}  // namespace prunus::detail

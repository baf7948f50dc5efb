// Every answer about a network is a tree solver's answer on some route. This keeps the best.
#pragma once

#include <functional>
#include <optional>

#include "core/search/model.hpp"
#include "prunus/search.hpp"

namespace prunus::detail {

class Contest {
 public:
  struct Entry {
    Plan plan;
    /// The higher wins, and of equals the earlier.
    Number score;
    /// How much more the tree may hold.
    Number gap{};
    /// Decides between equal scores.
    Number second{};
  };
  using Solve = std::function<Entry(const Tree&)>;

  /// Checks the options.
  Contest(const Network& network, const SearchOptions& options, Solve solve);

  /// Says whether the route holds a better plan. A route that has none is no error, since a
  /// conflict, say, may be its own fault; but a ratio that is unbounded on it is so on the network.
  bool enter(const std::function<Route()>& make_route);
  /// The route of SearchOptions::start, if there is one, as the search would see it.
  void enter_start();
  /// The same for the two spanning trees, so that the search is never worse than they are.
  void enter_seeds(const Model& model);
  /// The spanning trees that SearchOptions::routing allows, and the start.
  void enter_spanning_trees();

  /// Lets the start itself be the answer, where a tree's search might stop short of it.
  void fall_back_on_start(Number score) { start_score_ = std::move(score); }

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
  Number gap_;
  Number second_;
  std::optional<Number> start_score_;
  std::optional<NoAnswer> refusal_;
};

/// Throws InvalidInput for options that make no sense.
void check_options(const Network& network, const SearchOptions& options);

/// A plan's route as the search would see it: with the edges that can be built alone, and without
/// those that only close a loop.
Route searched_route(const NetworkPlan& plan);

inline NoAnswer no_plan_at_all() { return {Cause::infeasible, "no plan meets the constraints"}; }

inline NoAnswer stopped_with_no_plan() {
  return {Cause::infeasible, "the search stopped before it found a plan"};
}

inline bool is_within(const Number& gap, const Number& score, const Number& bound) {
  return bound - score <= gap * score * score.sign();
}

/// Whether there is no choice of route.
inline bool is_tree(const NetworkData& data) { return data.loops == 0 && !data.has_any_root(); }

/// Whether the search is wanted, and can take the network's costs. Only `net` can take a negative
/// one, on a node that is no optional root.
bool is_searched(const Network& network, const SearchOptions& options, bool for_net = false);

/// Tells SearchOptions::progress, and says whether the two are further apart than its gap.
/// `sign` turns a score into the question's own value.
bool is_worth_going_on(const SearchOptions& options, const Number& score, const Number& bound,
                       int sign = 1);

inline int sign_of(Sense sense) { return sense == Sense::maximize ? 1 : -1; }

}  // namespace prunus::detail

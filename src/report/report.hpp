// One self-contained HTML page that shows an answer: in words, on the network, and on the frontier.
// Every string here is plain UTF-8 text. Markup in it is shown, never run.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "prunus/plan.hpp"
#include "prunus/search.hpp"
#include "prunus/tree.hpp"

namespace prunus::report {

/// Above this many nodes, over all answers, the page draws only a part of them and says so.
inline constexpr std::size_t max_drawn_nodes = 200'000;
/// Above this many answers, it shows those with the most profit, and the totals of all.
inline constexpr std::size_t max_shown_answers = 1000;

/// What was asked, as far as the curve depends on it.
enum class Goal : std::uint8_t {
  maximize,     ///< the frontier, with the rollout if no cost is negative
  minimize,     ///< the lower envelope
  objective,    ///< any f(X, Y): the side of the hull that the plan is on, and no ratios
  reliability,  ///< the same, where the tree's costs are probabilities p and Y is Σ −ln(1 − p)
};

/// What a plan was chosen by, or is judged by.
struct Question {
  enum class Kind : std::uint8_t { other, net, ratio, budget, target };

  Kind kind = Kind::other;
  /// The price, the budget or the profit to reach.
  Number amount{};
  /// The plan is the user's own, and was only checked.
  bool checked = false;
};

struct Point {
  double x;
  double y;
};

/// Such as {"Gap to the best", "12.5"}. A value that is a bare number is shortened for reading.
struct Figure {
  std::string label;
  std::string value;
};

/// What the input says of an edge.
enum class Marking : std::uint8_t { none, required, forbidden, existing, available, source };

/// What the nodes and edges are called, and where they are. Any of it may be left empty.
struct Map {
  /// Otherwise nodes go by their numbers.
  std::function<std::string(Node)> id{};
  /// If this knows too few, a tree is drawn.
  std::function<std::optional<Point>(Node)> position{};
  /// An edge's course, from its `from` to its `to`. Otherwise it is straight.
  std::function<std::vector<Point>(Node edge)> shape{};
  /// Beyond the constraints of a Network.
  std::function<Marking(Node edge)> marking{};

  /// For a Tree that was made from edges: all of them, and for each of its nodes the edge to its
  /// parent, or -1. The nodes that no root reaches follow the tree's, up to `nodes`.
  std::span<const Edge> edges{};
  std::span<const Node> edge_of_node{};
  std::size_t nodes = 0;
};

/// What an answer has besides, where there was a choice of route.
struct Routes {
  Network network;
  /// The plan's route, or the one that a frontier or a rollout names.
  Route route;
  std::optional<NetworkPlan> plan{};
  /// Called at most once, and only if the page needs it. It should keep to the caller's limits,
  /// and start from the plan. If this is empty, the curve is that of `route` alone.
  std::function<NetworkFrontier()> frontier{};
};

struct Answer {
  /// As it was solved, with its root cost and constraints. On a network, the route's.
  Tree tree;
  /// None for a frontier, a rollout, or a plan that failed its check.
  std::optional<Plan> plan{};
  std::optional<Routes> routes{};
  Question question{};
  Status status = Status::optimal;
  /// No plan does better on the question.
  std::optional<Number> bound{};
  /// The headline. If this is empty, the page words it from the question.
  std::string sentence{};
  /// The page itself gives the bound, and the totals of the plan and of building everything.
  std::vector<Figure> figures{};
  Map map{};
  /// The value of the --by column.
  std::string group{};
};

/// With the plan's own route, status and bound.
Answer answer_on(const Network& network, const NetworkPlan& plan,
                 std::function<NetworkFrontier()> frontier);

struct Report {
  /// What was solved, such as the input file's name.
  std::string title{};
  /// One, or under --by one for each group: the page then lists them and shows one at a time.
  std::vector<Answer> answers{};
  Goal goal = Goal::maximize;
  /// What the tree's profits and costs are called.
  std::string profit_name = "profit";
  std::string cost_name = "cost";
  /// Whether x is longitude and y latitude. Otherwise they are planar, with y upwards.
  bool degrees = false;
  std::vector<std::string> warnings{};
  /// Sentences on how the answer was computed. If there are none, the page gives one.
  std::vector<std::string> method{};
  /// The command line that gives this answer again.
  std::string command{};
};

/// O(m log m), besides Routes::frontier. Throws InvalidInput if there is no answer.
std::string html(const Report& report);

}  // namespace prunus::report

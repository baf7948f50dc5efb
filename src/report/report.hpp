// One self-contained HTML page that shows an answer: in words, on the network, and on the frontier.
// Every string here is plain UTF-8 text. Markup in it is shown, never run.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "prunus/plan.hpp"
#include "prunus/tree.hpp"

namespace prunus::report {

/// Above this many nodes, over all answers, the page draws only a part of them and says so.
inline constexpr std::size_t max_drawn_nodes = 200'000;

/// What was asked, as far as the curve depends on it.
enum class Goal : std::uint8_t {
  maximize,     ///< the frontier, with the rollout if no cost is negative
  minimize,     ///< the lower envelope
  objective,    ///< any f(X, Y): the side of the hull that the plan is on, and no ratios
  reliability,  ///< the same, where the tree's costs are probabilities p and Y is Σ −ln(1 − p)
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

struct Answer {
  /// As it was solved, with its root cost and constraints.
  Tree tree;
  /// None for a frontier, a rollout, or a plan that failed its check.
  std::optional<Plan> plan{};
  /// The headline, such as "The best return is 1.42 for each unit of cost."
  std::string sentence{};
  /// The page itself gives the totals, ratio and size of the plan and of building everything.
  std::vector<Figure> figures{};
  /// A node's name. If this is empty, nodes go by their numbers.
  std::function<std::string(Node)> id{};
  /// Where a node is, if that is known. If this is empty, or knows too few, a tree is drawn.
  std::function<std::optional<Point>(Node)> position{};
  /// The value of the --by column.
  std::string group{};
};

struct Report {
  /// What was solved, such as the input file's name.
  std::string title{};
  /// One, or under --by one for each group: the page then lists them all and shows one at a time.
  std::vector<Answer> answers{};
  Goal goal = Goal::maximize;
  /// What the tree's profits and costs are called.
  std::string profit_name = "profit";
  std::string cost_name = "cost";
  /// Whether x is longitude and y latitude. Otherwise they are planar, with y upwards.
  bool degrees = false;
  std::vector<std::string> warnings{};
  /// Sentences on how the answer was computed, and on what is proved.
  std::vector<std::string> method{};
  /// The command line that gives this answer again.
  std::string command{};
};

/// O(n log n), as it computes each tree's frontier. Throws InvalidInput if there is no answer.
std::string html(const Report& report);

}  // namespace prunus::report

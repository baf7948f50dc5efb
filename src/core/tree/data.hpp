// The inside of a Tree and of a Plan, and the way from a question to a solver and back.
#pragma once

#include <functional>
#include <optional>
#include <variant>

#include "core/access.hpp"
#include "core/numbers/scale.hpp"
#include "core/tree/layout.hpp"
#include "prunus/plan.hpp"

namespace prunus::detail {

/// Roots and constraints are settled here, so that a solver sees one root and a free choice:
/// - Several or optional roots hang from a position 0 that stands for no node.
/// - Several optional roots that share a root cost hang from a hub at position 1, which carries it.
/// - Whatever every plan must have is merged into position 0, and what none may have is dropped.
struct TreeData {
  std::variant<Layout<std::int64_t>, Layout<Int128>> layout;
  Buffer<Node> position;  // of each node, or -1 if it is forbidden
  Scale scale;
  Number profit_rounding;
  Number cost_rounding;
  Pair<Int128> magnitude{};  // at least the sums of the integers' magnitudes
  Int128 root_cost = 0;
  std::size_t nodes_in_root = 0;
  bool hub = false;
  bool negative_cost = false;
  TreeOptions options;
  Constraints constraints;
  std::optional<Tree> source;  // the tree before any merging or dropping, if there was some

  const TreeData& unmerged() const { return source ? Access::data(*source) : *this; }
  /// Where the root cost is, in the unmerged tree.
  Node root_cost_position() const { return options.optional_roots ? 1 : 0; }
  /// A node's profit and cost as they were given, in the unmerged tree.
  template <class T>
  Pair<T> own_weight(const View<T>& view, Node at) const {
    return view[at] - Pair<T>{0, at == root_cost_position() ? static_cast<T>(root_cost) : 0};
  }
  /// For each position its node, or -1. Position 0 may have more nodes than the one given.
  Buffer<Node> nodes_by_position() const;
};

struct PlanData {
  Tree tree;
  Mask selected;
  std::size_t size;  // how many of the tree's nodes the caller sees
};

/// Calls solve(view, scale) with the tree's own width of integers, turned to face `sense`.
template <class Solve>
auto with_view(const Tree& tree, Sense sense, Solve solve) {
  const TreeData& data = Access::data(tree);
  return std::visit(
      [&]<class T>(const Layout<T>& layout) {
        View<T> view = layout.view();
        Buffer<T> negated(sense == Sense::minimize ? view.size : 0);
        if (sense == Sense::minimize) {
          for (Node i = 0; i < view.size; ++i) negated[i] = -view.profit[i];
          view.profit = negated.data();
        }
        return solve(view, data.scale.facing(sense));
      },
      data.layout);
}

Plan make_plan(const Tree& tree, Mask selected, Number profit, Number cost);

template <class T>
Plan make_plan(const Tree& tree, const Scale& scale, Choice<T> choice) {
  return make_plan(tree, std::move(choice.selected), scale.profit(choice.totals.profit),
                   scale.cost(choice.totals.cost));
}

using Task = std::function<void(std::size_t)>;
/// Calls task(0) to task(count - 1), in any order or at once.
using RunTasks = void (*)(std::size_t count, const Task& task);

/// Tree::from_parents, for a caller that has threads to lend.
Tree make_tree(std::span<const Node> parents, const Column& profits, const Column& costs,
               const TreeOptions& options, RunTasks run);

/// Merges the roots, unless they are optional, and applies the constraints to an unmerged tree.
Tree constrain(const Tree& source, Constraints constraints);

template <class T>
bool any_negative(const Buffer<T>& values) {
  T signs = 0;
  for (const T value : values) signs |= value;
  return signs < 0;
}

/// Throws InvalidInput unless there is one of `what` for each of `of`.
void check_length(const char* what, std::size_t length, std::size_t expected, const char* of);

/// Throws the NoAnswer for a node that every plan must have, behind a forbidden one.
[[noreturn]] void throw_conflict(Node wanted, Node forbidden);

/// Throws the NoAnswer of plan_of. `fault` follows the node's name.
[[noreturn]] void throw_no_plan(std::size_t node, const char* fault);

/// Throws InvalidInput if `node` is not one of `size` nodes.
void check_node(Node node, std::size_t size);

/// Throws InvalidInput, naming a node, if a cost is negative. `quantity` is the caller's word for
/// a cost, and `need` ends the message.
void refuse_negative_costs(const Tree& tree, const std::string& quantity, const std::string& need);

}  // namespace prunus::detail

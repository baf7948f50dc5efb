#include "prunus/rollout.hpp"

#include "cli/commands/commands.hpp"
#include "cli/text.hpp"
#include "io/messages.hpp"
#include "io/parallel.hpp"

namespace prunus::cli {
namespace {

std::int64_t whole(std::size_t count) { return static_cast<std::int64_t>(count); }

/// The nodes of the tree from `nodes` on stand for edges, and are not counted.
io::Listing list_steps(const Rollout& plan, std::size_t nodes) {
  std::vector<std::size_t> edges(nodes < plan.step_of().size() ? plan.steps().size() : 0, 0);
  for (const std::int32_t step : plan.step_of().subspan(nodes)) {
    if (step >= 0) ++edges[step];
  }
  return {{"step", "profit", "cost", "break_even", "nodes"},
          plan.steps().size(),
          [steps = plan.steps(), edges](std::size_t row, io::Values& values) {
            const Step step = steps[row];
            io::put(values, whole(row), step.profit, step.cost, step.break_even,
                    whole(step.nodes - (edges.empty() ? 0 : edges[row])));
          }};
}

/// An edge that is built in one step with the node that it serves shares that node's row.
/// Empty if no node of the tree is an edge.
std::vector<bool> edges_without_rows(const Rollout& plan, const Tree& tree, std::size_t nodes) {
  if (nodes == tree.size()) return {};
  std::vector<bool> without(tree.size(), false);
  const std::vector<Node> parents = tree.parents();
  for (std::size_t node = 0; node < nodes; ++node) {
    const Node above = parents[node];
    if (above >= static_cast<Node>(nodes))
      without[above] = plan.step_of()[above] == plan.step_of()[node];
  }
  return without;
}

io::RowColumns node_columns(const Rollout& plan, const std::vector<bool>& without_row) {
  struct Place {
    Node in_order;
    Node row;
    Node step;
  };
  const std::span<const Node> order = plan.order();
  const detail::List<Step> steps = plan.steps();
  const std::span<const Node> step_of = plan.step_of();
  const auto places = std::make_shared<detail::Buffer<Place>>(step_of.size());
  std::vector<Node> rows(order.begin(), order.end());
  io::parallel_blocks(step_of.size(), [&](std::size_t node, std::size_t end) {
    for (; node < end; ++node) (*places)[node].step = step_of[node];
  });
  io::parallel_blocks(order.size(), [&](std::size_t i, std::size_t end) {
    for (Place* const all = places->data(); i < end; ++i)
      all[order[i]].row = 1 + (all[order[i]].in_order = static_cast<Node>(i));
  });
  if (!without_row.empty()) {
    std::erase_if(rows, [&](Node node) { return without_row[node]; });
    Node count = 0;
    for (const Node node : order) (*places)[node].row = count += !without_row[node];
  }
  const auto fill = [places, steps, totals = plan.totals()](Node node, io::Values& values) {
    if ((*places)[node].step < 0) return values.resize(values.size() + 5);
    const auto [in_order, row, step] = (*places)[node];
    Corner total = totals[in_order];
    io::put(values, std::int64_t{row}, std::int64_t{step}, steps[step].break_even,
            std::move(total.profit), std::move(total.cost));
  };
  return {.names = {"order", "step", "break_even", "total_profit", "total_cost"},
          .fill = fill,
          .order = std::move(rows),
          .fetch = [places](Node node) { detail::fetch(places->data() + node); }};
}

class RolloutCommand : public Command {
 public:
  CommandInfo info() const override {
    return {.name = "rollout",
            .summary = "the order to build in, with each step's break-even price",
            .examples = {"prunus rollout town.csv --output order.csv --report rollout.html"},
            .gives_plan = false};
  }

  Answer answer(const Tree& tree, const Question& /*question*/) const override {
    return answer_with(rollout(tree), tree, tree.size());
  }

  Answer answer(const Network& network, const Question& question) const override {
    const auto [route, order] = rollout(network, question.search);
    Answer answer = answer_with(order, route.tree(), network.size());
    answer.status = has_one_route(network) && !network.roots().empty() ? Status::optimal
                                                                       : Status::optimal_for_tree;
    answer.route = route;
    answer.unsearched = route.routing() != Routing::search;
    return answer;
  }

 private:
  static Answer answer_with(const Rollout& plan, const Tree& tree, std::size_t nodes) {
    const io::Listing steps = list_steps(plan, nodes);
    const auto describe = [steps] {
      return Description{
          .sentence =
              fmt::format("After the start there {} {}, by falling break-even price.",
                          steps.size == 2 ? "is" : "are", io::counted(steps.size - 1, "step")),
          .table = steps,
          .method = {"A step is a connected block that is worth building as a whole at any price "
                     "up to its break-even price. Each best plan is the steps up to some point."}};
    };
    return {
        .fields = {{"steps", steps}}, .describe = describe, .node_columns = [plan, tree, nodes] {
          return node_columns(plan, edges_without_rows(plan, tree, nodes));
        }};
  }
};

}  // namespace

std::unique_ptr<Command> rollout_command() { return std::make_unique<RolloutCommand>(); }

}  // namespace prunus::cli

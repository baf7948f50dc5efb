#include "prunus/rollout.hpp"

#include "cli/commands/commands.hpp"
#include "cli/text.hpp"
#include "io/messages.hpp"

namespace prunus::cli {
namespace {

std::int64_t whole(std::size_t count) { return static_cast<std::int64_t>(count); }

io::Listing list_steps(const Rollout& plan) {
  return {{"step", "profit", "cost", "break_even", "nodes"},
          plan.steps().size(),
          [steps = plan.steps()](std::size_t row) {
            const Step step = steps[row];
            return io::Values{whole(row), step.profit, step.cost, io::or_null(step.break_even),
                              whole(step.nodes)};
          }};
}

io::NodeColumns node_columns(const Rollout& plan) {
  std::vector<std::size_t> place(plan.step_of().size());
  for (std::size_t i = 0; i < plan.order().size(); ++i) place[plan.order()[i]] = i;
  return {.names = {"order", "step", "break_even", "total_profit", "total_cost"},
          .values =
              [plan, steps = plan.steps(), totals = plan.totals(),
               place = std::move(place)](Node node) {
                const std::int64_t step = plan.step_of()[node];
                if (step < 0) return io::Values(5);
                const Corner total = totals[place[node]];
                return io::Values{whole(place[node] + 1), step, io::or_null(steps[step].break_even),
                                  total.profit, total.cost};
              },
          .order = {plan.order().begin(), plan.order().end()}};
}

class RolloutCommand : public Command {
 public:
  CommandInfo info() const override {
    return {.name = "rollout",
            .summary = "the order to build in, with each step's break-even price",
            .examples = {"prunus rollout town.csv --output order.csv --report rollout.html"},
            .scored = false};
  }

  Answer answer(const Question& question) const override {
    const Rollout plan = rollout(question.tree);
    const io::Listing steps = list_steps(plan);
    const auto describe = [steps] {
      return Description{
          .sentence =
              fmt::format("After the start there {} {}, by falling break-even price.",
                          steps.size == 2 ? "is" : "are", io::counted(steps.size - 1, "step")),
          .table = steps,
          .method = {"A step is a connected block that is worth building as a whole at any price "
                     "up to its break-even price. Each best plan is the steps up to some point."}};
    };
    return {.fields = {{"steps", steps}}, .describe = describe, .node_columns = [plan] {
              return node_columns(plan);
            }};
  }
};

}  // namespace

std::unique_ptr<Command> rollout_command() { return std::make_unique<RolloutCommand>(); }

}  // namespace prunus::cli

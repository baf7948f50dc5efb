#include "cli/commands/commands.hpp"
#include "cli/commands/search_limits.hpp"
#include "cli/text.hpp"
#include "io/messages.hpp"

namespace prunus::cli {
namespace {

class BudgetCommand : public Command {
 public:
  CommandInfo info() const override {
    return {.name = "budget",
            .summary = "the most profit for a cost, or the least cost for a profit",
            .examples = {"prunus budget town.csv --max-cost 250000 --report plan.html",
                         "prunus budget town.csv --min-profit 300000 --time-limit 10"},
            .interruptible = true};
  }

  void declare(Flags& flags) override {
    flags.number("--max-cost", "C", "the budget, with the root cost", max_cost_);
    flags.number("--min-profit", "P", "the profit to reach", min_profit_);
    limits_.declare(flags);
  }

  void prepare(io::InputOptions& /*input*/) override {
    if (max_cost_.has_value() == min_profit_.has_value()) {
      io::fail("budget needs one of --max-cost and --min-profit");
    }
  }

  Answer answer(const Question& question) const override {
    const BudgetResult result =
        max_cost_ ? best_under_budget(question.tree, *max_cost_, limits_.options())
                  : cheapest_with_profit(question.tree, *min_profit_, limits_.options());
    Answer answer{.status = result.status,
                  .plan = result.plan,
                  .score = max_cost_ ? result.plan.profit : -result.plan.cost,
                  .fields = {{"bound", result.bound}, {"gap", result.gap}},
                  .describe = [this, result] { return describe(result); }};
    if (result.status != Status::optimal) {
      answer.warnings.push_back(fmt::format("{}; the best plan may be better by up to {}",
                                            SearchLimits::why_stopped(), brief(result.gap)));
    }
    return answer;
  }

 private:
  Description describe(const BudgetResult& result) const {
    const bool proved = result.status == Status::optimal;
    Description description{
        .sentence = max_cost_
                        ? fmt::format("A budget of {} buys a profit of {} {}.", brief(*max_cost_),
                                      brief(result.plan.profit), proved ? "at best" : "or more")
                        : fmt::format("A profit of {} costs {} {}.", brief(*min_profit_),
                                      brief(result.plan.cost), proved ? "at the least" : "or less"),
        .method = {"The frontier gave a bound and settled most nodes; the rest were searched in "
                   "exact arithmetic. The best plan for a budget may lie below the frontier."}};
    if (!proved) description.figures = {{"Bound", brief(result.bound)}, {"Gap", brief(result.gap)}};
    return description;
  }

  std::optional<Number> max_cost_;
  std::optional<Number> min_profit_;
  SearchLimits limits_;
};

}  // namespace

std::unique_ptr<Command> budget_command() { return std::make_unique<BudgetCommand>(); }

}  // namespace prunus::cli

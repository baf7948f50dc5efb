#include "cli/commands/commands.hpp"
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
  }

  void prepare(io::InputOptions& /*input*/) override {
    if (max_cost_.has_value() == min_profit_.has_value()) {
      io::fail("budget needs one of --max-cost and --min-profit");
    }
  }

  report::Question asked() const override {
    using Kind = report::Question::Kind;
    return max_cost_ ? report::Question{Kind::budget, *max_cost_}
                     : report::Question{Kind::target, *min_profit_};
  }

  Answer answer(const Tree& tree, const Question& question) const override {
    const BudgetResult result = max_cost_
                                    ? best_under_budget(tree, *max_cost_, question.budget())
                                    : cheapest_with_profit(tree, *min_profit_, question.budget());
    const bool proved = result.status == Status::optimal;
    Answer answer{.status = result.status,
                  .plan = result.plan,
                  .fields = {{"bound", result.bound}, {"gap", result.gap}},
                  .bound = result.bound,
                  .gap = result.gap};
    answer.describe = [this, result, proved] {
      Description description{.sentence = sentence(result.plan, proved), .method = {tree_method}};
      if (!proved)
        description.figures = {{"Bound", brief(result.bound)}, {"Gap", brief(result.gap)}};
      return description;
    };
    if (!proved) {
      answer.warnings.push_back(fmt::format("{}; the best plan may be better by up to {}",
                                            why_tree_search_stopped(), brief(result.gap)));
    }
    return answer;
  }

  Answer answer(const Network& network, const Question& question) const override {
    const NetworkPlan plan = max_cost_
                                 ? best_under_budget(network, *max_cost_, question.search)
                                 : cheapest_with_profit(network, *min_profit_, question.search);
    Answer answer{.fields = {{"bound", io::or_null(plan.bound)}, {"gap", io::or_null(plan.gap)}}};
    set_network_plan(answer, plan, max_cost_ ? "profit" : "cost",
                     max_cost_ ? plan.profit : plan.cost);
    answer.describe = [this, plan] {
      return Description{.sentence = sentence(plan, plan.status == Status::optimal),
                         .method = {plan.bound ? search_method : tree_method}};
    };
    if (!plan.bound && plan.status == Status::feasible) {
      answer.warnings.push_back(
          fmt::format("{}; even this tree may have a better plan", why_tree_search_stopped()));
    }
    return answer;
  }

 private:
  static constexpr const char* tree_method =
      "The frontier gave a bound and settled most nodes; the rest were searched in exact "
      "arithmetic. The best plan for a budget may lie below the frontier.";

  std::string sentence(const Plan& plan, bool proved) const {
    if (max_cost_) {
      return fmt::format("A budget of {} buys a profit of {} {}.", brief(*max_cost_),
                         brief(plan.profit), proved ? "at best" : "or more");
    }
    return fmt::format("A profit of {} costs {} {}.", brief(*min_profit_), brief(plan.cost),
                       proved ? "at the least" : "or less");
  }

  std::optional<Number> max_cost_;
  std::optional<Number> min_profit_;
};

}  // namespace

std::unique_ptr<Command> budget_command() { return std::make_unique<BudgetCommand>(); }

}  // namespace prunus::cli

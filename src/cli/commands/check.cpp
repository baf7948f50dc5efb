// Whether a plan is the best by ratio or at a price is decided by one pass at that ratio or price,
// so the verdict does not rest on the solver that made the plan.
#include "cli/commands/commands.hpp"
#include "cli/commands/search_limits.hpp"
#include "cli/text.hpp"
#include "io/messages.hpp"
#include "prunus/net.hpp"
#include "prunus/ratio.hpp"

namespace prunus::cli {
namespace {

/// A valid plan beside the best, by one measure.
struct Standing {
  std::string measure;
  std::optional<Number> value;  // a plan that costs nothing has no ratio
  Number best;
  std::string doubt{};  // why `best` is only a bound
};

Standing by_ratio(const Tree& tree, const Plan& plan) {
  if (plan.cost.sign() <= 0) return {"ratio", {}, best_ratio(tree).ratio()};
  const bool beaten = has_ratio_greater_than(tree, plan.ratio());
  return {"ratio", plan.ratio(), beaten ? best_ratio(tree).ratio() : plan.ratio()};
}

Answer invalid(const std::string& problem, const std::optional<Plan>& plan = {}) {
  return {.status = Status::feasible,
          .plan = plan,
          .fields = {{"valid", false}, {"gap", io::Value()}, {"problem", problem}},
          .describe = [problem] { return Description{"The plan is not valid: " + problem + '.'}; },
          .rejected = true};
}

Answer valid(const Plan& plan, const Standing& standing) {
  std::optional<Number> gap;
  if (standing.value) gap = standing.best - *standing.value;
  const bool best = gap == 0;
  const std::string sentence =
      !gap   ? "The plan is valid, but it costs nothing, so it has no ratio."
      : best ? fmt::format("The plan is valid, and none has a better {}.", standing.measure)
             : fmt::format("The plan is valid. Its {} of {} is {}{} short of the best.",
                           standing.measure, brief(*standing.value),
                           standing.doubt.empty() ? "" : "at most ", brief(*gap));
  const Description description{
      .sentence = sentence,
      .figures = {{(standing.doubt.empty() ? "Best " : "Bound on the ") + standing.measure,
                   brief(standing.best)}},
      .method = {"The plan was checked to be connected and to meet the constraints, then totalled "
                 "and compared with the best in exact arithmetic."}};
  Answer answer{.status = best ? Status::optimal : Status::feasible,
                .plan = plan,
                .fields = {{"valid", true},
                           {"gap", io::or_null(gap)},
                           {"value", io::or_null(standing.value)},
                           {"bound", standing.best}},
                .describe = [description] { return Description(description); }};
  if (!standing.doubt.empty()) answer.warnings.push_back(standing.doubt);
  return answer;
}

class CheckCommand : public Command {
 public:
  CommandInfo info() const override {
    return {.name = "check",
            .summary = "whether a plan is valid, and how far it is from the best",
            .examples = {"prunus check town.csv --plan plan.csv",
                         "prunus check town.csv --plan edited.csv --max-cost 250000"},
            .scored = false,
            .interruptible = max_cost_.has_value()};
  }

  void declare(Flags& flags) override {
    flags.text("--plan", "FILE", "as --output writes it, or edited since", plan_file_);
    flags.number("--price", "P", "judge it by profit - P * cost, not by its ratio", price_);
    flags.number("--max-cost", "C", "judge it by its profit within this budget", max_cost_);
    limits_.declare(flags);
  }

  void prepare(io::InputOptions& /*input*/) override {
    if (plan_file_.empty()) io::fail("check needs --plan FILE");
    if (price_ && max_cost_) io::fail("give --price or --max-cost, not both");
  }

  std::string plan_file() const override { return plan_file_; }

  Answer answer(const Question& question) const override {
    const Proposal& proposal = *question.proposal;
    if (!proposal.flaw.empty()) return invalid(proposal.flaw);
    std::optional<Plan> plan;
    try {
      plan = plan_of(question.tree, proposal.selected);
    } catch (const NoAnswer& error) {
      const Node node = error.nodes().front();
      const std::string_view fault = error.what() + fmt::format("node {}", node).size();
      return invalid(
          fmt::format("{}: node {}{}", proposal.where(node), question.name(node), fault));
    }
    if (max_cost_ && plan->cost > *max_cost_) {
      return invalid(fmt::format("it costs {}, which is {} over the budget", brief(plan->cost),
                                 brief(plan->cost - *max_cost_)),
                     plan);
    }
    Standing standing = standing_of(question.tree, *plan);
    for (const Tree& rival : proposal.rivals) {
      try {
        const Standing other = standing_of(rival, *plan);
        if (other.best > standing.best) standing = other;
      } catch (const NoAnswer& error) {
        if (error.cause() == Cause::unbounded) throw;  // else that tree has no plan to offer
      }
    }
    return valid(*plan, standing);
  }

 private:
  Standing standing_of(const Tree& tree, const Plan& plan) const {
    if (price_) return {"net value", plan.net(*price_), best_net(tree, *price_).net(*price_)};
    if (!max_cost_) return by_ratio(tree, plan);
    const BudgetResult best = best_under_budget(tree, *max_cost_, limits_.options());
    return {"profit", plan.profit, best.bound,
            best.status == Status::optimal
                ? ""
                : SearchLimits::why_stopped() + ", so the gap is only a bound"};
  }

  std::string plan_file_;
  std::optional<Number> price_;
  std::optional<Number> max_cost_;
  SearchLimits limits_;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace prunus::cli

// On a tree, whether a plan is the best by ratio or at a price is decided by one pass at that ratio
// or price, so the verdict does not rest on the solver that made the plan. On a network, the search
// starts from the plan.
#include "cli/commands/commands.hpp"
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
  Number bound;
  /// The best value that was found, if it is short of the bound.
  std::optional<Number> found{};
};

std::optional<Number> ratio_of(const Plan& plan) {
  return plan.cost.sign() > 0 ? std::optional(plan.ratio()) : std::nullopt;
}

Answer invalid(const std::string& problem, const std::optional<Plan>& plan = {}) {
  return {.status = Status::feasible,
          .plan = plan,
          .fields = {{"valid", false}, {"gap", io::Value()}, {"problem", problem}},
          .describe = [problem] { return Description{"The plan is not valid: " + problem + '.'}; },
          .rejected = true};
}

std::string verdict(const Standing& standing, bool says_least) {
  if (!standing.value) return "The plan is valid, but it costs nothing, so it has no ratio.";
  const Number& value = *standing.value;
  if (value == standing.bound)
    return fmt::format("The plan is valid, and none has a better {}.", standing.measure);
  std::string lead = standing.found ? "at most " : "";
  if (says_least && standing.found && *standing.found > value)
    lead = fmt::format("at least {} and at most ", brief(*standing.found - value));
  return fmt::format("The plan is valid. Its {} of {} is {}{} short of the best.", standing.measure,
                     brief(value), lead, brief(standing.bound - value));
}

Answer valid(const Plan& plan, const Standing& standing, bool on_network) {
  std::optional<Number> gap;
  if (standing.value) gap = standing.bound - *standing.value;
  const Description description{
      .sentence = verdict(standing, on_network),
      .figures = {{(standing.found ? "Bound on the " : "Best ") + standing.measure,
                   brief(standing.bound)}},
      .method = {"The plan was checked to be connected and to meet the constraints, then totalled "
                 "and compared with the best in exact arithmetic."}};
  return {.status = gap == 0 ? Status::optimal : Status::feasible,
          .plan = plan,
          .fields = {{"valid", true},
                     {"gap", io::or_null(gap)},
                     {"value", io::or_null(standing.value)},
                     {"bound", standing.bound}},
          .describe = [description] { return Description(description); }};
}

class CheckCommand : public Command {
 public:
  CommandInfo info() const override {
    return {.name = "check",
            .summary = "whether a plan is valid, and how far it is from the best",
            .examples = {"prunus check town.csv --plan plan.csv",
                         "prunus check town.csv --plan edited.csv --max-cost 250000"},
            .interruptible = max_cost_.has_value()};
  }

  void declare(Flags& flags) override {
    flags.text("--plan", "FILE", "as --output writes it, or edited since", plan_file_);
    flags.number("--price", "P", "judge it by profit - P * cost, not by its ratio", price_);
    flags.number("--max-cost", "C", "judge it by its profit within this budget", max_cost_);
  }

  void prepare(io::InputOptions& /*input*/) override {
    if (plan_file_.empty()) io::fail("check needs --plan FILE");
    if (price_ && max_cost_) io::fail("give --price or --max-cost, not both");
  }

  std::string plan_file() const override { return plan_file_; }

  report::Question asked() const override {
    using Kind = report::Question::Kind;
    if (price_) return {Kind::net, *price_, true};
    return {max_cost_ ? Kind::budget : Kind::ratio, max_cost_.value_or(0), true};
  }

  Answer answer(const Tree& tree, const Question& question) const override {
    if (std::optional<Answer> refusal = refuse(question.proposal)) return *refusal;
    const Plan& plan = *question.proposal.plan;
    const Standing standing = standing_on(tree, plan, question);
    Answer answer = valid(plan, standing, false);
    if (!standing.found) return answer;
    answer.gap = standing.bound - *standing.found;
    answer.warnings.push_back(
        fmt::format("{}, so the gap is only a bound", why_tree_search_stopped()));
    return answer;
  }

  Answer answer(const Network& network, const Question& question) const override {
    std::optional<Answer> answer = refuse(question.proposal);
    if (!answer) answer = judge(network, *question.proposal.routed, question.search);
    answer->routed = question.proposal.routed;
    // What is no plan has no route of its own, and any will do to show the network.
    answer->route = answer->routed ? answer->routed->route()
                                   : best_net(network, 1, {}, {.time_limit = {}}).route();
    return *answer;
  }

 private:
  std::optional<Answer> refuse(const Proposal& proposal) const {
    const std::optional<Plan>& plan = proposal.plan;
    if (!plan) return invalid(proposal.flaw);
    if (!max_cost_ || plan->cost <= *max_cost_) return std::nullopt;
    return invalid(fmt::format("it costs {}, which is {} over the budget", brief(plan->cost),
                               brief(plan->cost - *max_cost_)),
                   plan);
  }

  const char* measure() const { return price_ ? "net value" : max_cost_ ? "profit" : "ratio"; }

  std::optional<Number> value_of(const Plan& plan) const {
    return price_ ? plan.net(*price_) : max_cost_ ? plan.profit : ratio_of(plan);
  }

  Standing standing_on(const Tree& tree, const Plan& plan, const Question& question) const {
    const std::optional<Number> value = value_of(plan);
    if (price_) return {measure(), value, best_net(tree, *price_).net(*price_)};
    if (!max_cost_) {
      const bool beaten = !value || has_ratio_greater_than(tree, *value);
      return {measure(), value, beaten ? best_ratio(tree).ratio() : *value};
    }
    const BudgetResult best = best_under_budget(tree, *max_cost_, question.budget());
    return {measure(), value, best.bound,
            best.status == Status::optimal ? std::nullopt : std::optional(best.plan.profit)};
  }

  Answer judge(const Network& network, const NetworkPlan& plan, SearchOptions search) const {
    search.start = plan;
    const NetworkPlan best = price_      ? best_net(network, *price_, {}, search)
                             : max_cost_ ? best_under_budget(network, *max_cost_, search)
                                         : best_ratio(network, {}, search);
    const Number found = *value_of(best);
    const bool open = best.bound && best.gap != 0;
    Answer answer = valid(plan,
                          {measure(), value_of(plan), best.bound.value_or(found),
                           open ? std::optional(found) : std::nullopt},
                          true);
    const bool unbeaten = answer.status == Status::optimal;
    set_network_plan(answer, best, measure(), found);
    answer.plan = plan;
    if (!unbeaten) answer.status = Status::feasible;
    if (open) {
      answer.doubt = fmt::format("The best {} that was found is {}, and no plan has more than {}.",
                                 measure(), brief(found), brief(*best.bound));
    } else if (best.status == Status::feasible) {
      answer.warnings.push_back(fmt::format("{}, so the gap may be wider even on these trees",
                                            why_tree_search_stopped()));
    }
    if (best.bound && !has_one_route(network)) answer.fields.push_back({"best", found, true});
    return answer;
  }

  std::string plan_file_;
  std::optional<Number> price_;
  std::optional<Number> max_cost_;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace prunus::cli

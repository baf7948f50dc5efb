#include "prunus/optimize.hpp"

#include <cmath>

#include "cli/commands/commands.hpp"
#include "cli/expression.hpp"
#include "cli/text.hpp"
#include "io/messages.hpp"
#include "prunus/ratio.hpp"

namespace prunus::cli {
namespace {

enum class Objective : std::uint8_t { ratio, reliability, risk, variance, typed };

/// The fewest digits that give the double back, or null if it overflowed.
io::Value shortest(double value) {
  return std::isfinite(value) ? io::Value(Number::parse(fmt::format("{}", value))) : io::Value();
}

/// Whether adding a node can only make risk or cost over reliability worse.
bool nothing_is_worth_adding(const Tree& tree) {
  if (!tree.constraints().required.empty() || !tree.constraints().existing.empty()) return false;
  const std::vector<double> xs = tree.profits().to_doubles();
  const std::vector<Node> parents = tree.parents();
  for (std::size_t node = 0; node < xs.size(); ++node) {
    if (xs[node] < 0 && (parents[node] != no_parent || tree.options().optional_roots)) return false;
  }
  return true;
}

class OptimizeCommand : public Command {
 public:
  CommandInfo info() const override {
    return {
        .name = "optimize",
        .summary = "the plan with the best f(X, Y) of two columns' totals",
        .examples = {"prunus optimize sites.csv --x mean --y variance --objective risk --risk 2",
                     "prunus optimize town.csv --maximize 'X / (Y + 50000)'"},
        .plain_totals = false};
  }

  void declare(Flags& flags) override {
    flags.text("--x", "COL", "the column whose total is X (profit)", x_);
    flags.text("--y", "COL", "the column whose total is Y (cost)", y_);
    flags.choice<Objective>("--objective",
                            "the most X/Y (the default), or the least X*e^Y, X+K*sqrt(Y) or X-Y^2",
                            named_,
                            {{"ratio", Objective::ratio},
                             {"reliability", Objective::reliability},
                             {"risk", Objective::risk},
                             {"variance", Objective::variance}});
    flags.number("--risk", "K", "the weight of the standard deviation (1)", risk_);
    flags.text("--maximize", "EXPR", "a quasiconvex expression in X and Y", maximize_);
    flags.text("--minimize", "EXPR", "a quasiconcave one", minimize_);
  }

  void prepare(io::InputOptions& input) override {
    if (named_.has_value() + !maximize_.empty() + !minimize_.empty() > 1) {
      io::fail("give only one of --objective, --maximize and --minimize");
    }
    if (risk_ && objective() != Objective::risk) io::fail("--risk goes with --objective risk");
    if (risk_ && risk_->sign() < 0) io::fail("--risk: {} is negative", brief(*risk_));
    if (!x_.empty() && !input.profit.empty()) io::fail("give --x or --profit, not both");
    if (!y_.empty() && !input.cost.empty()) io::fail("give --y or --cost, not both");
    input.profit += x_;
    input.cost += y_;
    if (objective() == Objective::typed) compile_expression(formula());
  }

  Terms terms() const override {
    return {
        objective() == Objective::reliability ? report::Goal::reliability : report::Goal::objective,
        x_.empty() ? "X" : x_, y_.empty() ? "Y" : y_};
  }

  report::Question asked() const override {
    using Kind = report::Question::Kind;
    return {objective() == Objective::ratio ? Kind::ratio : Kind::other};
  }

  Answer answer(const Tree& tree, const Question& /*question*/) const override {
    if (objective() != Objective::ratio) return answer_with(solve(tree), tree);
    const Plan plan = best_ratio(tree);
    return answer_with({plan, plan.ratio().to_double(), Status::optimal}, tree);
  }

  Answer answer(const Network& network, const Question& question) const override {
    if (objective() == Objective::ratio) {
      const NetworkPlan plan = best_ratio(network, {}, question.search);
      Answer answer =
          answer_with({plan, plan.ratio().to_double(), plan.status}, plan.route().tree());
      set_network_plan(answer, plan, "value", plan.ratio());
      if (!has_one_route(network)) add_bound_fields(answer);
      return answer;
    }
    const NetworkOptimum best = solve(network, question.search);
    Answer answer =
        answer_with({best.plan, best.value, best.status, best.doubt}, best.plan.route().tree());
    answer.routed = best.plan;
    answer.route = best.plan.route();
    return answer;
  }

 private:
  Answer answer_with(const Optimum& best, const Tree& tree) const {
    const bool reliability = objective() == Objective::reliability;
    Answer answer{
        .status = best.status,
        .exact = !reliability,
        .plan = best.plan,
        .fields = {{"x", best.plan.profit},
                   {"y", reliability ? shortest(best.plan.cost.to_double()) : best.plan.cost},
                   {"value",
                    objective() == Objective::ratio ? best.plan.ratio() : shortest(best.value)}},
        .describe = [this, best] { return describe(best); }};
    if (!best.doubt.empty()) answer.warnings.push_back(best.doubt);
    if (objective() == Objective::risk && tree.options().root_cost != 0) {
      answer.warnings.emplace_back(
          "--root-cost is added to Y, the variance; a fixed cost belongs in the root's own X");
    }
    if ((reliability || objective() == Objective::risk) && nothing_is_worth_adding(tree)) {
      answer.warnings.push_back(
          fmt::format("no X is negative beyond a root, so adding a node cannot lower {}, and the "
                      "answer is trivial; name the "
                      "nodes that you need with --require{}",
                      formula(), reliability ? "" : ", or let X be cost less revenue"));
    }
    return answer;
  }

  Objective objective() const {
    return named_.value_or(maximize_.empty() && minimize_.empty() ? Objective::ratio
                                                                  : Objective::typed);
  }

  Sense sense() const {
    return objective() == Objective::ratio || !maximize_.empty() ? Sense::maximize
                                                                 : Sense::minimize;
  }

  std::string formula() const {
    switch (objective()) {
      case Objective::ratio:
        return "X / Y";
      case Objective::reliability:
        return "cost over reliability";
      case Objective::risk:
        return fmt::format("X + {} * sqrt(Y)", brief(risk_.value_or(1)));
      case Objective::variance:
        return "X - Y^2";
      default:
        return maximize_ + minimize_;
    }
  }

  /// For a tree, or for a network and its search.
  template <class Input, class... Search>
  auto solve(const Input& input, const Search&... search) const
      -> decltype(least_variance(input, search...)) {
    switch (objective()) {
      case Objective::reliability:
        return least_cost_over_reliability(input, search...);
      case Objective::risk:
        return least_risk(input, risk_.value_or(1), search...);
      case Objective::variance:
        return least_variance(input, search...);
      default:
        return optimize(input, compile_expression(formula()), sense(), search...);
    }
  }

  Description describe(const Optimum& best) const {
    const bool found = best.status == Status::feasible || best.status == Status::optimal_for_tree;
    Description description{
        .sentence = fmt::format(
            "The {} value of {}{} is {:.7g}.", sense() == Sense::maximize ? "highest" : "lowest",
            io::printable(formula()), found ? " that was found" : "", best.value),
        .method = {
            "The objective was tried at every corner of the convex hull of all plans. That "
            "finds the most of a quasiconvex function, and the least of a quasiconcave one."}};
    if (objective() == Objective::reliability) {
      description.figures = {
          {"Cost", brief(best.plan.profit)},
          {"Reliability", fmt::format("{:.7g}", std::exp(-best.plan.cost.to_double()))},
          {"Nodes", std::to_string(best.plan.nodes)}};
    }
    return description;
  }

  std::string x_;
  std::string y_;
  std::optional<Objective> named_;
  std::optional<Number> risk_;
  std::string maximize_;
  std::string minimize_;
};

}  // namespace

std::unique_ptr<Command> optimize_command() { return std::make_unique<OptimizeCommand>(); }

}  // namespace prunus::cli

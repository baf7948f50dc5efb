#include "prunus/ratio.hpp"

#include "cli/commands/commands.hpp"
#include "cli/text.hpp"

namespace prunus::cli {
namespace {

class RatioCommand : public Command {
 public:
  CommandInfo info() const override {
    return {.name = "ratio",
            .summary = "the plan with the best return, profit / cost",
            .examples = {"prunus ratio town.csv --output plan.csv --report plan.html",
                         "prunus ratio lines.csv --nodes loads.csv --root S1 --root-cost 5000",
                         "prunus ratio streets.geojson --nodes homes.geojson --root 13.40,52.52"}};
  }

  void declare(Flags& flags) override {
    declare_minimize(flags, options_.sense);
    declare_ties(flags, options_.ties);
    flags.choice<Algorithm>("--algorithm", "all give the same plan (auto, the fastest)",
                            options_.algorithm,
                            {{"auto", Algorithm::automatic},
                             {"linear", Algorithm::linear},
                             {"newton", Algorithm::newton},
                             {"bisect", Algorithm::bisect},
                             {"megiddo", Algorithm::megiddo}});
  }

  Terms terms() const override { return terms_for(options_.sense); }

  report::Question asked() const override { return {report::Question::Kind::ratio}; }

  Answer answer(const Tree& tree, const Question& /*question*/) const override {
    return answer_with(best_ratio(tree, options_), "", false);
  }

  Answer answer(const Network& network, const Question& question) const override {
    const NetworkPlan plan = best_ratio(network, options_, question.search);
    const bool searched = plan.bound && !has_one_route(network);
    Answer answer = answer_with(plan, found_unless_proved(plan), searched);
    set_network_plan(answer, plan, "return", plan.ratio());
    if (searched || plan.status != Status::optimal) add_bound_fields(answer);
    return answer;
  }

 private:
  Answer answer_with(const Plan& plan, const char* found, bool searched) const {
    const Number ratio = plan.ratio();
    const auto describe = [this, ratio, found, searched] {
      return Description{
          .sentence = fmt::format("The {} return{} is {} for each unit of cost.",
                                  options_.sense == Sense::maximize ? "best" : "lowest", found,
                                  brief(ratio)),
          .method = {searched ? search_method
                              : "The ratio of profit to cost was optimised over every connected "
                                "plan, in exact arithmetic."}};
    };
    return {.plan = plan,
            .fields = {{"ratio", ratio}, {"ratio_exact", ratio.to_fraction()}},
            .describe = describe};
  }

  RatioOptions options_;
};

}  // namespace

std::unique_ptr<Command> ratio_command() { return std::make_unique<RatioCommand>(); }

}  // namespace prunus::cli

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

  Answer answer(const Question& question) const override {
    const Plan plan = best_ratio(question.tree, options_);
    const Number ratio = plan.ratio();
    return {.plan = plan,
            .score = score_for(options_.sense, ratio),
            .fields = {{"ratio", ratio}, {"ratio_exact", ratio.to_fraction()}},
            .describe = [this, ratio] { return describe(ratio); }};
  }

 private:
  Description describe(const Number& ratio) const {
    return {.sentence =
                fmt::format("The {} return is {} for each unit of cost.",
                            options_.sense == Sense::maximize ? "best" : "lowest", brief(ratio)),
            .method = {"The ratio of profit to cost was optimised over every connected plan, in "
                       "exact arithmetic."}};
  }

  RatioOptions options_;
};

}  // namespace

std::unique_ptr<Command> ratio_command() { return std::make_unique<RatioCommand>(); }

}  // namespace prunus::cli

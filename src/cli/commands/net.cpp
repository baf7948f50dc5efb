#include "prunus/net.hpp"

#include "cli/commands/commands.hpp"
#include "cli/text.hpp"

namespace prunus::cli {
namespace {

class NetCommand : public Command {
 public:
  CommandInfo info() const override {
    return {.name = "net",
            .summary = "the plan with the most profit - price * cost",
            .examples = {"prunus net town.csv --price 0.08 --output plan.csv",
                         "prunus net areas.csv --by area --optional-roots --json"}};
  }

  void declare(Flags& flags) override {
    flags.number("--price", "P", "what a unit of cost is worth in profit (1)", price_);
    declare_minimize(flags, options_.sense);
    declare_ties(flags, options_.ties);
  }

  Terms terms() const override { return terms_for(options_.sense); }

  Answer answer(const Question& question) const override {
    const Plan plan = best_net(question.tree, price_, options_);
    const Number net = plan.net(price_);
    return {.plan = plan,
            .score = score_for(options_.sense, net),
            .fields = {{"net", net}},
            .describe = [this, net, tree = question.tree] { return describe(net, tree); }};
  }

 private:
  Description describe(const Number& net, const Tree& tree) const {
    return {
        .sentence = fmt::format("At a price of {}, the {} net value is {}.", brief(price_),
                                options_.sense == Sense::maximize ? "best" : "lowest", brief(net)),
        .figures = {{"Net value of everything", brief(everything(tree).net(price_))}},
        .method = {"Profit less price times cost was optimised over every connected plan, in exact "
                   "arithmetic."}};
  }

  Number price_ = 1;
  NetOptions options_;
};

}  // namespace

std::unique_ptr<Command> net_command() { return std::make_unique<NetCommand>(); }

}  // namespace prunus::cli

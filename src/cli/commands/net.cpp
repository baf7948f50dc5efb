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

  report::Question asked() const override { return {report::Question::Kind::net, price_}; }

  Answer answer(const Tree& tree, const Question& /*question*/) const override {
    return answer_with(best_net(tree, price_, options_), tree, "", false);
  }

  Answer answer(const Network& network, const Question& question) const override {
    const NetworkPlan plan = best_net(network, price_, options_, question.search);
    const bool searched = plan.bound && !has_one_route(network);
    Answer answer = answer_with(plan, plan.route().tree(), found_unless_proved(plan), searched);
    set_network_plan(answer, plan, "net value", plan.net(price_));
    if (searched || plan.status != Status::optimal) add_bound_fields(answer);
    return answer;
  }

 private:
  Answer answer_with(const Plan& plan, const Tree& tree, const char* found, bool searched) const {
    const Number net = plan.net(price_);
    const auto describe = [this, net, tree, found, searched] {
      return Description{
          .sentence =
              fmt::format("At a price of {}, the {} net value{} is {}.", brief(price_),
                          options_.sense == Sense::maximize ? "best" : "lowest", found, brief(net)),
          .figures = {{"Net value of everything", brief(everything(tree).net(price_))}},
          .method = {searched ? search_method
                              : "Profit less price times cost was optimised over every connected "
                                "plan, in exact arithmetic."}};
    };
    return {.plan = plan, .fields = {{"net", net}}, .describe = describe};
  }

  Number price_ = 1;
  NetOptions options_;
};

}  // namespace

std::unique_ptr<Command> net_command() { return std::make_unique<NetCommand>(); }

}  // namespace prunus::cli

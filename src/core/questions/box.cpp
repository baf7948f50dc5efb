#include "core/questions/box.hpp"

#include "core/search/search.hpp"

namespace prunus::detail {
namespace {

/// The tree's search asks whether to stop after this many of its steps, which are slower than ours.
constexpr Steps steps_between_looks = 100'000;

Number step_of(const NetworkData& data, Int128 Weight::* side) {
  const Int128 root = side == &Weight::cost ? data.root_cost : 0;
  return Access::fraction(common_step(data.weights.size() + 1, [&](std::size_t i) {
    return i == 0 ? root : data.weights[i - 1].*side;
  }));
}

}  // namespace

Box::Box(const Network& network, bool seeks_profit, Number limit, Allowance& allowance)
    : data_(Access::data(network)),
      seeks_profit_(seeks_profit),
      limit_(std::move(limit)),
      step_(seeks_profit ? step_of(data_, &Weight::profit) * data_.scale.profit_unit
                         : step_of(data_, &Weight::cost) * data_.scale.cost_unit),
      allowance_(allowance),
      steps_for_route_(500'000 + 100 * std::ssize(data_.weights)),
      contest_(network, allowance.options(), [this](const Tree& tree) {
        const BudgetResult result =
            search_tree(tree, steps_for_route_.value_or(Allowance::unlimited), allowance_);
        return Contest::Entry{result.plan, score(result.plan), result.gap,
                              steps_for_route_ ? result.plan.net(1) : 0};
      }) {
  const std::optional<NetworkPlan>& start = allowance.options().start;
  if (!start || (seeks_profit ? start->cost > limit_ : start->profit < limit_)) return;
  // A spanning tree may leave out a required edge that the search must build.
  const Routing routing = start->route().routing();
  may_start_ = routing == Routing::search || routing == Routing::given ||
               !is_searched(network, allowance.options());
  if (may_start_) contest_.fall_back_on_start(score(*start));
}

Number Box::least_score() const {
  if (contest_.has_plan()) return contest_.score() + step_;
  return seeks_profit_ ? -data_.scale.profit(data_.magnitude.profit)
                       : -data_.scale.cost(data_.magnitude.cost);
}

bool Box::is_cheap_side(const Weight& totals) const {
  return seeks_profit_ ? data_.scale.cost(totals.cost) <= limit_
                       : data_.scale.profit(totals.profit) < limit_;
}

bool Box::holds(const Weight& totals) const {
  return is_cheap_side(totals) == seeks_profit_ &&
         could_beat(seeks_profit_ ? data_.scale.profit(totals.profit)
                                  : -data_.scale.cost(totals.cost));
}

Number Box::corner_value(const Number& price) const {
  return seeks_profit_ ? least_score() - price * limit_ : limit_ + price * least_score();
}

Number Box::bound(const Number& price, const Number& net_bound) const {
  // Price 0 says nothing of a cost, unless that no plan has the profit.
  if (!seeks_profit_ && price.sign() == 0) return net_bound < limit_ ? least_score() - step_ : 0;
  const Number score = seeks_profit_ ? net_bound + price * limit_ : (net_bound - limit_) / price;
  return Access::fraction(floor(score / step_)) * step_;
}

bool Box::is_open(const Number& bound) const {
  if (!contest_.has_plan()) return could_beat(bound);
  return is_worth_going_on(allowance_.options(), contest_.score(), bound, sign());
}

BudgetResult Box::search_tree(const Tree& tree, Steps steps, Allowance& allowance) const {
  const auto ask = [&](const BudgetOptions& limits) {
    return seeks_profit_ ? best_under_budget(tree, limit_, limits)
                         : cheapest_with_profit(tree, limit_, limits);
  };
  const SearchOptions& options = allowance.options();
  if (!steps_for_route_) {
    const auto left = std::max(options.time_limit - allowance.elapsed(), {});
    const bool first_of_two =
        options.routing == Routing::search && data_.loops > 0 && !contest_.has_plan();
    return ask({first_of_two ? left / 2 : left, options.memory_limit, options.interrupted});
  }
  allowance.spend(40 * static_cast<Steps>(tree.size()));
  const Steps until = allowance.spent() + steps;
  bool first = true;
  return ask({std::chrono::duration<double>::max(), options.memory_limit, [&] {
                if (!std::exchange(first, false)) allowance.spend(steps_between_looks);
                return allowance.halted() || allowance.spent() > until;
              }});
}

Box::Beaten Box::beat_on(const Tree& tree, Allowance& allowance) const {
  try {
    const BudgetResult result = search_tree(tree, allowance.left(), allowance);
    Beaten beaten;
    if (could_beat(score(result.plan))) beaten.plan = result.plan;
    if (result.status != Status::optimal) beaten.open_bound = result.bound * sign();
    return beaten;
  } catch (const NoAnswer&) {
    return {};
  }
}

void Box::shorten(const Model& whole) {
  if (!seeks_profit_ || !contest_.has_plan() || allowance_.halted()) return;
  Model model = whole;
  const std::vector<std::uint8_t> nodes = contest_.plan().selected();
  const std::vector<std::uint8_t> edges = contest_.plan().edges();
  for (const Model::Way& way : model.ways) {
    const bool taken = way.node >= 0 ? nodes[way.node] != 0 : way.edge >= 0 && edges[way.edge] != 0;
    if (taken && model.weight(way).profit > 0) model.needed[way.head] = 1;
  }
  const NetQuery cheapest{data_.scale.ratio(model.highest_price())};
  const Found found = search_net(model, cheapest, model.glance(), allowance_);
  if (!found.tree.empty()) enter([&] { return model.route(found.tree); });
}

NetworkPlan Box::on_spanning_trees() {
  steps_for_route_.reset();
  return contest_.finish_on_spanning_trees(sign());
}

NetworkPlan Box::finish(const std::optional<Number>& bound) const {
  if (contest_.has_plan() || (may_start_ && bound))
    return contest_.finish(bound.value_or(contest_.score()), sign());
  const std::string wanted =
      (seeks_profit_ ? "is within the budget of " : "has a profit of ") + limit_.to_string();
  throw NoAnswer(Cause::infeasible, bound && could_beat(*bound)
                                        ? "the search stopped before it found a plan that " + wanted
                                        : "no plan " + wanted);
}

}  // namespace prunus::detail

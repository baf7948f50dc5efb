// Dinkelbach's iteration over routes. A plan with a positive net value at the best ratio so far has
// a better one, and its route holds a better one still. Where no plan has, that price is a bound.
#include "core/questions/ratio.hpp"

#include "core/network/sets.hpp"
#include "core/search/search.hpp"

namespace prunus {

using namespace detail;

namespace {

Contest ratio_contest(const Network& network, const RatioOptions& options,
                      const SearchOptions& search) {
  return {network, search, [options](const Tree& tree) {
            const Plan plan = best_ratio(tree, options);
            return Contest::Entry{plan, plan.ratio() * sign_of(options.sense)};
          }};
}

class RatioSearch {
 public:
  RatioSearch(const Model& model, const RatioOptions& options, Allowance& allowance)
      : model_(model),
        allowance_(allowance),
        contest_(ratio_contest(model.network(), options, allowance.options())) {}

  std::optional<NetworkPlan> run() {
    contest_.enter_seeds(model_);
    contest_.enter_start();
    while (probe(target(), model_.glance())) continue;
    if (!contest_.has_plan() && model_.one_start) {
      if (excess_.sign() > 0) throw stopped_with_no_plan();
      throw NoAnswer(Cause::infeasible, "no plan has a positive profit");
    }
    if (!contest_.has_plan() || contest_.score().sign() < 0) return std::nullopt;
    if (is_open()) lower_ceiling();
    while (is_open() && !allowance_.over() && probe(target(), Allowance::unlimited)) continue;
    if (is_open() && !allowance_.halted()) lower_ceiling();
    return contest_.finish(ceiling_);
  }

 private:
  Number best() const { return contest_.has_plan() ? std::max(contest_.score(), Number()) : 0; }
  /// The price that it is enough to prove a bound.
  Number target() const { return best() * (1 + allowance_.options().gap); }
  bool is_open() const {
    return !ceiling_ || is_worth_going_on(allowance_.options(), best(), *ceiling_);
  }
  void bound_by(const Number& ratio) { ceiling_ = std::min(ceiling_.value_or(ratio), ratio); }

  /// Says whether it found a better plan.
  bool probe(const Number& price, Steps steps) {
    const auto floor = contest_.has_plan() ? std::optional(Number()) : std::nullopt;
    const NetQuery query{price, floor,
                         [](const Number& value, const Number&) { return value.sign() <= 0; }};
    const Found found = search_net(model_, query, steps, allowance_);
    if (!found.bound) throw no_plan_at_all();
    excess_ = *found.bound;
    if (excess_.sign() <= 0) {
      bound_by(price);
    } else if (least_cost_) {
      bound_by(price + excess_ / *least_cost_);
    }
    if (found.tree.empty()) return false;
    const Weight totals = model_.totals(found.tree);
    const Scale& scale = model_.data().scale;
    if (contest_.has_plan() && scale.profit(totals.profit) <= best() * scale.cost(totals.cost))
      return false;
    return contest_.enter([&] { return model_.route(found.tree); });
  }

  /// No plan with a profit costs less than this, which is positive; if that is plain to see.
  std::optional<Number> least_cost() const {
    const Scale& scale = model_.data().scale;
    if (model_.base.cost > 0) return scale.cost(model_.base.cost);
    if (model_.base.profit > 0) return std::nullopt;
    Sets free(model_.size());
    std::optional<Int128> least;
    for (const Model::Way& way : model_.ways) {
      const Int128 cost = model_.weight(way).cost;
      if (cost == 0) free.join(way.tail, way.head);
      if (cost > 0) least = std::min(least.value_or(cost), cost);
    }
    for (const Model::Way& way : model_.ways) {
      const Weight weight = model_.weight(way);
      if (weight.cost == 0 && weight.profit > 0 && free.find(way.tail) == free.find(0))
        return std::nullopt;
    }
    return scale.cost(least.value_or(1));
  }

  /// Seeks a low price at which a glance shows that no plan has a positive net value.
  void lower_ceiling() {
    Number low = best();
    Number step = excess_ / contest_.plan().cost;
    for (int i = 0; i < 8 && is_open() && !allowance_.halted(); ++i) {
      low = std::max(low, best());
      Number price = low + step;
      if (ceiling_) price = std::min(price, (low + *ceiling_) / 2);
      price = short_price(model_, price);
      probe(price, 0);
      if (excess_.sign() > 0) low = price, step = step * 2;
    }
  }

  const Model& model_;
  Allowance& allowance_;
  Contest contest_;
  std::optional<Number> least_cost_ = least_cost();
  std::optional<Number> ceiling_;
  Number excess_;  // the bound on the net value at the last price
};

}  // namespace

std::optional<NetworkPlan> detail::search_ratio(const Model& model, const RatioOptions& options,
                                                Allowance& allowance) {
  return RatioSearch(model, options, allowance).run();
}

Route detail::spanning_route_by_ratio(const Network& network, const SearchOptions& search) {
  Contest contest = ratio_contest(network, {}, search);
  std::optional<Route> route;
  for (const Routing kind : {Routing::shortest_path, Routing::min_spanning}) {
    if (search.routing != Routing::search && search.routing != kind) continue;
    try {
      contest.enter([&] {
        const Route next = spanning_route(network, kind);
        route = route.value_or(next);
        return next;
      });
    } catch (const NoAnswer&) {
      return spanning_route(network, kind);  // its ratio is unbounded, which none can beat
    }
  }
  return contest.has_plan() || !route ? contest.plan().route() : *route;
}

NetworkPlan best_ratio(const Network& network, const RatioOptions& options,
                       const SearchOptions& search) {
  Contest contest = ratio_contest(network, options, search);
  if (options.sense == Sense::maximize && is_searched(network, search)) {
    Allowance allowance = Allowance::for_question(network, search);
    const Model model(network);
    allowance.keep_back_for_answer();
    if (std::optional<NetworkPlan> plan = search_ratio(model, options, allowance)) return *plan;
  }
  return contest.finish_on_spanning_trees(sign_of(options.sense));
}

}  // namespace prunus

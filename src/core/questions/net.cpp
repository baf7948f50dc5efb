#include "core/questions/contest.hpp"
#include "core/search/search.hpp"

namespace prunus {

using namespace detail;

NetworkPlan best_net(const Network& network, const Number& price, const NetOptions& options,
                     const SearchOptions& search) {
  const int sign = sign_of(options.sense);
  Contest contest(network, search, [&](const Tree& tree) {
    const Plan plan = best_net(tree, price, options);
    return Contest::Entry{plan, plan.net(price) * sign};
  });
  if (sign < 0 || price.sign() < 0 || !is_searched(network, search, true)) {
    return contest.finish_on_spanning_trees(sign);
  }
  Allowance allowance = Allowance::for_question(network, search);
  const Model model(network);
  allowance.keep_back_for_answer();
  contest.enter_start();
  NetQuery query{price, contest.has_plan() ? std::optional(contest.score()) : std::nullopt};
  if (search.progress || search.gap.sign() > 0) {
    query.watcher = [&](const Number& value, const Number& bound) {
      return is_worth_going_on(search, value, bound);
    };
  }
  const Found found = search_net(model, query, allowance);
  if (!found.tree.empty()) contest.enter([&] { return model.route(found.tree); });
  if (contest.has_plan() && contest.score() < found.bound) contest.enter_seeds(model);
  return contest.finish(found.bound);
}

}  // namespace prunus

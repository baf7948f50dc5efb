#include "core/questions/contest.hpp"

#include <algorithm>

namespace prunus::detail {
namespace {

/// The caller knows no node for an edge that is built alone, so its far end stands for it.
template <class Fault>
Fault in_network_terms(const Fault& fault, const Network& network, const Route& route) {
  std::vector<Node> nodes = fault.nodes();
  for (Node& node : nodes) {
    if (node >= static_cast<Node>(network.size()))
      node = network.edges()[route.tree_edges()[node]].to;
  }
  return {fault.cause(), fault.what(), std::move(nodes)};
}

}  // namespace

Contest::Contest(const Network& network, const SearchOptions& options, Solve solve)
    : network_(network), options_(options), solve_(std::move(solve)) {
  check_options(network, options);
}

bool Contest::enter(const std::function<Route()>& make_route) {
  std::optional<Route> route;
  try {
    route = make_route();
    Entry entry = solve_(route->tree());
    if (plan_ && std::tie(entry.score, entry.second) <= std::tie(score_, second_)) return false;
    plan_ = plan_along(*route, entry.plan);
    plan_->status = entry.gap.sign() == 0 ? Status::optimal_for_tree : Status::feasible;
    score_ = std::move(entry.score);
    gap_ = std::move(entry.gap);
    second_ = std::move(entry.second);
    return true;
  } catch (const NoAnswer& error) {
    const NoAnswer refusal = route ? in_network_terms(error, network_, *route) : error;
    if (error.cause() == Cause::unbounded) throw NoAnswer(refusal);
    if (!refusal_) refusal_ = refusal;
    return false;
  } catch (const InvalidInput& error) {
    throw route ? in_network_terms(error, network_, *route) : error;
  }
}

void Contest::enter_start() {
  if (options_.start) enter([&] { return searched_route(*options_.start); });
}

void Contest::enter_seeds(const Model& model) {
  if (model.one_start) return;
  for (const Routing kind : {Routing::shortest_path, Routing::min_spanning}) {
    enter([&] { return model.route({}, kind); });
  }
}

void Contest::enter_spanning_trees() {
  for (const Routing kind : {Routing::shortest_path, Routing::min_spanning}) {
    if (options_.routing != Routing::search && options_.routing != kind) continue;
    enter([&] { return spanning_route(network_, kind); });
    if (network_.loops() == 0) return;
  }
  if (!options_.start) return;
  const Route& route = options_.start->route();
  enter(
      [&] { return route.routing() == Routing::given ? searched_route(*options_.start) : route; });
}

const NetworkPlan& Contest::plan() const {
  if (plan_) return *plan_;
  throw refusal_.value_or(no_plan_at_all());
}

NetworkPlan Contest::finish(std::optional<Number> bound, int sign) const {
  const bool from_start = start_score_ && (!plan_ || *start_score_ > score_);
  if (!from_start && !plan_ && bound) throw stopped_with_no_plan();
  NetworkPlan result =
      from_start ? plan_along(options_.start->route(), options_.start->on_tree()) : plan();
  if (!bound) return result;
  const Number& score = from_start ? *start_score_ : score_;
  if (*bound <= score) bound = score, result.status = Status::optimal;
  result.bound = *bound * sign;
  result.gap = *bound - score;
  return result;
}

NetworkPlan Contest::finish_on_spanning_trees(int sign) {
  enter_spanning_trees();
  return finish(plan_ && network_.loops() == 0 ? std::optional(score_ + gap_) : std::nullopt, sign);
}

void check_options(const Network& network, const SearchOptions& options) {
  const auto refuse = [](const char* why) { throw InvalidInput(Cause::bad_argument, why); };
  if (!(options.time_limit.count() >= 0)) refuse("the time limit must be 0 or more");
  if (options.gap.sign() < 0) refuse("the gap must be 0 or more");
  if (options.routing == Routing::given) refuse("a question cannot be asked along Routing::given");
  if (options.start &&
      &Access::data(Access::data(options.start->route()).network) != &Access::data(network)) {
    refuse("the plan to start from belongs to another network");
  }
}

Route searched_route(const NetworkPlan& plan) {
  const RouteData& route = Access::data(plan.route());
  if (route.routing == Routing::search) return plan.route();
  // The plan's own nodes first, and each after its parent.
  const NetworkData& data = Access::data(route.network);
  Forest forest(data, true);
  forest.settle_fixed_roots();
  std::vector<Node> climbed;
  for (const bool all : {false, true}) {
    for (Node node = 0; node < data.size(); ++node) {
      if (!plan.contains(node) && (!all || route.parents[node] < 0)) continue;
      for (Node at = node; at >= 0 && forest.settled[at] == 0; at = route.parents[at])
        climbed.push_back(at);
      for (; !climbed.empty(); climbed.pop_back())
        forest.settle(climbed.back(), route.edges[climbed.back()]);
    }
  }
  forest.span(Routing::shortest_path);
  return make_route(route.network, std::move(forest), Routing::given);
}

bool is_worth_going_on(const SearchOptions& options, const Number& score, const Number& bound,
                       int sign) {
  if (options.progress) options.progress(score * sign, std::max(score, bound) * sign);
  return !is_within(options.gap, score, bound);
}

bool is_searched(const Network& network, const SearchOptions& options, bool for_net) {
  const NetworkData& data = Access::data(network);
  if (options.routing != Routing::search || is_tree(data)) return false;
  if (data.root_cost < 0 && (!for_net || data.has_optional_roots())) return false;
  for (Node node = 0; node < data.size(); ++node) {
    const bool allowed = for_net && (data.is_root[node] == 0 || data.is_fixed_root(node));
    const bool counts =
        data.node_rules[node] == Rule::none || data.node_rules[node] == Rule::required;
    if (data.node_weight(node).cost < 0 && data.reached[node] != 0 && counts && !allowed)
      return false;
  }
  for (Node edge = 0; edge < data.edge_count(); ++edge) {
    const bool counts =
        data.edge_rules[edge] == Rule::none || data.edge_rules[edge] == Rule::required;
    if (data.edge_weight(edge).cost < 0 && counts && data.reached[data.edges[edge].from] != 0)
      return false;
  }
  return true;
}

}  // namespace prunus::detail

// The frontier of a network. The best net value is convex in the price, so where the hull of the
// routes found is proved at two neighbouring breakpoints, it is proved between them. The search
// goes to the breakpoint where the hull may be furthest from the truth, until none is left.
#include "core/questions/frontier.hpp"

#include "core/questions/ratio.hpp"

namespace prunus {

using namespace detail;

struct detail::NetworkFrontierData {
  Route route;
  std::vector<Piece> pieces{};
  Status status = Status::optimal_for_tree;
  std::vector<Corner> ceiling{};
  std::optional<Number> gap{};
  // One of the two.
  std::optional<Frontier> of_tree{};
  std::optional<Envelope> envelope{};
};

namespace {

/// The breakpoints at which the hull is not yet close enough, each with what might be gained there.
std::vector<std::pair<Number, Number>> open_prices(const Envelope& envelope, const Number& gap) {
  std::vector<std::pair<Number, Number>> open;
  for (std::size_t i = 0; i <= envelope.points.size(); ++i) {
    const Number price = i == 0 ? envelope.highest_price() : envelope.price_after(i - 1);
    const Number value = envelope.value_at(price);
    const Number bound = envelope.bound_at(price);
    if (!is_within(gap, value, bound)) open.emplace_back(price, bound - value);
  }
  return open;
}

/// Of the open prices between two that have had `steps`, the one with the most to gain. Searching
/// those halves every stretch of the curve, so the whole of it improves evenly.
std::vector<Number> next_prices(const Envelope& envelope, const Number& gap, Steps steps,
                                bool& any_open) {
  std::vector<std::pair<Number, Number>> chosen;  // what there is to gain, and the price
  auto searched = envelope.supports.rbegin();
  bool fresh = true;
  const auto open = open_prices(envelope, gap);
  any_open = !open.empty();
  for (const auto& [price, gain] : open) {
    bool done = false;
    for (; searched != envelope.supports.rend() && searched->first >= price; ++searched) {
      if (searched->second.allowed < steps) continue;
      fresh = true;
      done = searched->first == price;
    }
    if (done) continue;
    if (std::exchange(fresh, false)) chosen.emplace_back();
    chosen.back() = std::max(chosen.back(), {gain, price});
  }
  std::sort(chosen.rbegin(), chosen.rend());
  std::vector<Number> prices;
  prices.reserve(chosen.size());
  for (const auto& entry : chosen) prices.push_back(entry.second);
  return prices;
}

/// The corners of the region below all the supports' lines, from the least cost on.
std::vector<Corner> ceiling_of(const Envelope& envelope) {
  std::vector<Corner> corners;
  std::vector<std::pair<Number, Number>> lines;  // by falling price, with the bound
  const auto meet = [&](std::size_t i, const Number& price, const Number& bound) {
    const Number cost = Access::reduced((bound - lines[i].second) / (lines[i].first - price));
    return Corner{Access::reduced(bound + price * cost), cost};
  };
  for (auto support = envelope.supports.rbegin(); support != envelope.supports.rend(); ++support) {
    const Number& price = support->first;
    const Number& bound = support->second.bound;
    while (lines.size() > 1 && meet(lines.size() - 1, price, bound).cost <= corners.back().cost) {
      lines.pop_back(), corners.pop_back();
    }
    if (!lines.empty()) corners.push_back(meet(lines.size() - 1, price, bound));
    lines.emplace_back(price, bound);
  }
  return corners;
}

NetworkFrontierData summarise(Envelope envelope) {
  std::size_t best = 0;
  const auto& points = envelope.points;
  while (best + 1 < points.size() && (points[best].totals.cost == 0 ||
                                      net_at(points[best + 1].totals, points[best].totals) >= 0))
    ++best;
  NetworkFrontierData data{(*points[best].source)()};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto [profit, cost] = envelope.corner(i);
    data.pieces.push_back({profit, cost, envelope.price_after(i),
                           i > 0 ? data.pieces.back().price_low : std::nullopt});
    data.ceiling.push_back({profit, cost});
  }
  data.gap = 0;
  const auto open = open_prices(envelope, 0);
  for (const auto& entry : open) data.gap = std::max(*data.gap, entry.second);
  for (const auto& [price, support] : envelope.supports) {
    data.gap = std::max(*data.gap, support.bound - envelope.value_at(price));
  }
  if (open.empty()) data.gap = 0, data.status = Status::optimal;
  if (!open.empty()) data.ceiling = ceiling_of(envelope);
  // Unless the cheapest plan is known, there is no end to what a high enough price could gain.
  if (!open.empty() && open.front().first == envelope.highest_price()) data.gap.reset();
  data.envelope = std::move(envelope);
  return data;
}

NetworkFrontierData on_spanning_tree(const Network& network, Sense sense,
                                     const SearchOptions& search) {
  NetworkFrontierData data{spanning_route_by_ratio(network, search)};
  data.of_tree = frontier(data.route.tree(), sense);
  const List<Piece> pieces = data.of_tree->pieces();
  data.pieces.assign(pieces.begin(), pieces.end());
  if (network.loops() > 0) return data;
  data.status = Status::optimal;
  data.gap = 0;
  return data;
}

NetworkPlan judged(const NetworkFrontierData& data, const Route& route, const Plan& on_tree,
                   const Number& price) {
  NetworkPlan plan = plan_along(route, on_tree);
  if (data.status == Status::optimal) plan.bound = plan.net(price);
  if (data.envelope && !plan.bound) plan.bound = data.envelope->bound_at(price);
  if (plan.bound) plan.gap = *plan.bound - plan.net(price);
  plan.status = plan.gap == Number() ? Status::optimal : Status::optimal_for_tree;
  return plan;
}

void refuse_negative(const Number& price) {
  if (price.sign() >= 0) return;
  throw InvalidInput(Cause::bad_argument, "the frontier of a network is for prices of 0 and up");
}

}  // namespace

Envelope detail::search_frontier(const std::shared_ptr<const Model>& model, Allowance& allowance) {
  Envelope envelope(model);
  envelope.add_seeds(allowance.options());
  Steps steps = model->glance();
  envelope.probe(envelope.highest_price(), steps, allowance);
  envelope.probe(0, steps, allowance);
  for (bool any_open = true; any_open && !allowance.over();) {
    const std::vector<Number> prices =
        next_prices(envelope, allowance.options().gap, steps, any_open);
    allowance.spend(300 * std::ssize(envelope.points));
    if (prices.empty() && steps >= Allowance::unlimited / 4) break;  // rounding forbids a proof
    if (prices.empty()) steps *= 4;
    for (const Number& price : prices) {
      if (!allowance.over()) envelope.probe(price, steps, allowance);
    }
  }
  return envelope;
}

NetworkFrontier frontier(const Network& network, Sense sense, const SearchOptions& search) {
  check_options(network, search);
  if (sense == Sense::minimize || !is_searched(network, search)) {
    return Access::wrap<NetworkFrontier>(on_spanning_tree(network, sense, search));
  }
  Allowance allowance = Allowance::for_question(network, search, 2);
  const auto model = std::make_shared<const Model>(network);
  allowance.keep_back_for_answer();
  return Access::wrap<NetworkFrontier>(summarise(search_frontier(model, allowance)));
}

const std::vector<Piece>& NetworkFrontier::pieces() const { return data_->pieces; }
Status NetworkFrontier::status() const { return data_->status; }
const std::vector<Corner>& NetworkFrontier::ceiling() const { return data_->ceiling; }
const std::optional<Number>& NetworkFrontier::gap() const { return data_->gap; }
const Route& NetworkFrontier::route() const { return data_->route; }

std::size_t NetworkFrontier::piece_at(const Number& price, Ties ties) const {
  if (data_->of_tree) return data_->of_tree->piece_at(price, ties);
  refuse_negative(price);
  return data_->envelope->point_at(price, ties);
}

NetworkPlan NetworkFrontier::plan_at(const Number& price, Ties ties) const {
  if (data_->of_tree)
    return judged(*data_, data_->route, data_->of_tree->plan_at(price, ties), price);
  const NetworkPlan best = plan(piece_at(price, ties), ties);
  return judged(*data_, best.route(), best.on_tree(), price);
}

NetworkPlan NetworkFrontier::plan(std::size_t piece, Ties ties) const {
  if (piece >= pieces().size()) {
    throw InvalidInput(Cause::bad_argument, "there is no piece " + std::to_string(piece));
  }
  const auto& [profit, cost, low, high] = pieces()[piece];
  if (data_->of_tree) {
    return judged(*data_, data_->route, data_->of_tree->plan(piece, ties),
                  low.value_or(high.value_or(0)));
  }
  const Route route = (*data_->envelope->points[piece].source)();
  const Number inside = high ? (*low + *high) / 2 : *low + 1;
  return judged(*data_, route, best_net(route.tree(), inside, {.ties = ties}), *low);
}

}  // namespace prunus

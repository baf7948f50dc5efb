#include "core/questions/envelope.hpp"

#include "core/frontier/data.hpp"
#include "core/search/search.hpp"

namespace prunus::detail {

void Envelope::add(std::function<Route()> make_route) {
  const Source source = std::make_shared<const std::function<Route()>>(std::move(make_route));
  const Route route = (*source)();
  if (on_route_) on_route_(route);
  // A route's tree is on the network's scale, so its integers are the model's.
  const Frontier curve = prunus::frontier(route.tree());
  const FrontierData& corners = Access::data(curve);
  std::vector<Point> all = std::exchange(points, {});
  const auto known = std::ssize(all);
  for (std::size_t i = 0; i < corners.size(); ++i) all.push_back({corners.corner(i), source});
  std::inplace_merge(all.begin(), all.begin() + known, all.end(),
                     [](const Point& a, const Point& b) {
                       return std::pair(a.totals.cost, b.totals.profit) <
                              std::pair(b.totals.cost, a.totals.profit);
                     });
  for (Point& point : all) {
    if (!points.empty() && point.totals.profit <= points.back().totals.profit) continue;
    while (points.size() > 1 && net_at(point.totals - points.back().totals,
                                       points.back().totals - points.end()[-2].totals) >= 0) {
      points.pop_back();
    }
    points.push_back(std::move(point));
  }
}

void Envelope::add_seeds(const SearchOptions& options) {
  if (options.start) add([route = searched_route(*options.start)] { return route; });
  if (model_->one_start) return;
  for (const Routing kind : {Routing::shortest_path, Routing::min_spanning}) {
    add([model = model_, kind] { return model->route({}, kind); });
  }
}

Entries Envelope::probe(const Number& price, Steps steps, Allowance& allowance) {
  NetQuery query{price, points.empty() ? std::nullopt : std::optional(value_at(price))};
  if (const Number& gap = allowance.options().gap; gap.sign() > 0) {
    query.watcher = [&](const Number& value, const Number& bound) {
      return !is_within(gap, value, bound);
    };
  }
  const Found found = search_net(*model_, query, steps, allowance);
  if (!found.bound) throw no_plan_at_all();
  if (points.empty() && found.tree.empty()) throw stopped_with_no_plan();
  if (!found.tree.empty() && model_->net(found.tree, price) > query.floor) {
    add([model = model_, tree = found.tree] { return model->route(tree); });
    allowance.spend(model_->route_steps() + 10 * std::ssize(points));
  }
  Support& support = supports.try_emplace(price, Support{*found.bound, steps}).first->second;
  support = {std::min(support.bound, *found.bound), std::max(support.allowed, steps)};
  return found.tree;
}

Number Envelope::price_after(std::size_t i) const {
  if (i + 1 == points.size()) return 0;
  return model_->data().scale.ratio(points[i + 1].totals - points[i].totals);
}

std::size_t Envelope::point_at(const Number& price, Ties ties) const {
  const Weight fitted = model_->data().scale.price<Int128>(price);
  const auto next_is_better = [&](const Point& point) {
    return net_at((&point)[1].totals - point.totals, fitted) >= (ties == Ties::largest ? 0 : 1);
  };
  return std::partition_point(points.begin(), points.end() - 1, next_is_better) - points.begin();
}

Corner Envelope::corner(std::size_t i) const {
  const Scale& scale = model_->data().scale;
  return {scale.profit(points[i].totals.profit), scale.cost(points[i].totals.cost)};
}

Number Envelope::value_at(const Number& price) const {
  const auto [profit, cost] = corner(point_at(price));
  return profit - price * cost;
}

Number Envelope::bound_at(const Number& price) const {
  const auto above = supports.lower_bound(price);
  if (above == supports.end()) {
    // From here on one plan is best, and it costs at least what all plans share.
    const auto& [highest, support] = *supports.rbegin();
    if (support.bound == value_at(highest)) return value_at(price);
    return support.bound - (price - highest) * model_->data().scale.cost(model_->base.cost);
  }
  if (above->first == price) return above->second.bound;
  const auto& [low, support] = *std::prev(above);
  return support.bound +
         (above->second.bound - support.bound) * (price - low) / (above->first - low);
}

}  // namespace prunus::detail

#include "prunus/frontier.hpp"

#include <array>
#include <numeric>

#include "core/frontier/corners.hpp"
#include "core/frontier/data.hpp"
#include "core/frontier/ratio_sort.hpp"
#include "core/hub.hpp"
#include "prunus/net.hpp"

namespace prunus {

using namespace detail;

namespace {

const Tree& tree_of(const FrontierData& data) {
  if (data.tree) return *data.tree;
  throw InvalidInput(Cause::bad_argument,
                     "a sum of frontiers has no nodes: ask each of its parts for its plan");
}

template <class Value>
std::vector<double> tabulate(std::size_t size, Value value) {
  std::vector<double> values(size);
  for (std::size_t i = 0; i < size; ++i) values[i] = value(i);
  return values;
}

template <class T>
List<Event> list_events(const TreeData& tree, const Buffer<Cut<T>>& cuts, Sense sense) {
  struct Events {
    Buffer<Pair<T>> negated_price;
    Buffer<std::pair<Node, bool>> what;
    Buffer<Node> order;
  };
  const auto events = std::make_shared<Events>();
  const Buffer<Node> node_at = tree.nodes_by_position();
  const auto negated = [](const Pair<T>& price) { return Pair<T>{-price.profit, price.cost}; };
  for (const Cut<T>& cut : cuts) {
    // To minimise, the solver's prices are the caller's negated.
    const bool flipped = sense == Sense::minimize;
    for (const bool prune : {true, false}) {
      const Pair<T>& price = prune == flipped ? cut.high : cut.low;
      if (!prune && price.cost == 0) continue;
      events->negated_price.push_back(flipped ? price : negated(price));
      events->what.emplace_back(node_at[cut.position], prune);
    }
  }
  const Buffer<Node>& position = tree.position();
  for (Node node = 0; node < static_cast<Node>(position.size()); ++node) {
    if (position[node] >= 0) continue;
    // Forbidden, or below a node that is: cut from the start.
    events->negated_price.push_back(Pair<T>{1, 0});
    events->what.emplace_back(node, true);
  }
  events->order.resize(events->what.size());
  std::iota(events->order.begin(), events->order.end(), 0);
  Work work;
  sort_by_falling_ratio(events->negated_price, events->order, work);
  return {events->order.size(), [events, scale = tree.scale](std::size_t index) {
            const Pair<T>& price = events->negated_price[events->order[index]];
            const auto [node, prune] = events->what[events->order[index]];
            return Event{price.cost == 0 ? std::nullopt : std::optional(-scale.ratio(price)), node,
                         prune};
          }};
}

}  // namespace

std::size_t FrontierData::size() const {
  return std::visit([](const auto& list) { return list.size(); }, corners);
}

Pair<Int128> FrontierData::corner(std::size_t index) const {
  return std::visit(
      [&](const auto& list) { return Pair<Int128>{list[index].profit, list[index].cost}; },
      corners);
}

Corner FrontierData::totals(std::size_t index) const {
  return {scale.profit(corner(index).profit), scale.cost(corner(index).cost)};
}

std::pair<Column, Column> FrontierData::star() const {
  const int sign = scale.profit_unit.sign();
  Buffer<Int128> profits(size());
  Buffer<Int128> costs(size());
  for (std::size_t i = 0; i < size(); ++i) {
    const Pair<Int128> step = i == 0 ? corner(0) : edge(i - 1);
    profits[i] = sign * step.profit;
    costs[i] = step.cost;
  }
  return {make_column(std::move(profits), scale.profit_unit * sign),
          make_column(std::move(costs), scale.cost_unit)};
}

List<Piece> Frontier::pieces() const {
  return {data_->size(), [data = data_](std::size_t index) {
            using Price = std::optional<Number>;
            const Scale& scale = data->scale;
            const Pair<Int128> corner = data->corner(index);
            Piece piece{scale.profit(corner.profit), scale.cost(corner.cost),
                        index + 1 < data->size() ? scale.ratio(data->edge(index)) : Price(),
                        index > 0 ? scale.ratio(data->edge(index - 1)) : Price()};
            if (data->sense == Sense::minimize) piece.price_low.swap(piece.price_high);
            return piece;
          }};
}

std::vector<double> Frontier::profits() const {
  const Approximation times_unit(data_->scale.profit_unit);
  return tabulate(data_->size(),
                  [&](std::size_t i) { return times_unit(data_->corner(i).profit); });
}

std::vector<double> Frontier::costs() const {
  const Approximation times_unit(data_->scale.cost_unit);
  return tabulate(data_->size(), [&](std::size_t i) { return times_unit(data_->corner(i).cost); });
}

std::vector<double> Frontier::breakpoints() const {
  const Approximation times_unit(data_->scale.profit_unit / data_->scale.cost_unit);
  return tabulate(data_->size() - 1, [&](std::size_t i) { return times_unit(data_->edge(i)); });
}

std::size_t Frontier::piece_at(const Number& price, Ties ties) const {
  const Pair<Int128> fitted = data_->scale.price<Int128>(price);
  std::size_t low = 0;
  for (std::size_t high = data_->size() - 1; low < high;) {
    const std::size_t middle = std::midpoint(low, high);
    if (net_at(data_->edge(middle), fitted) >= (ties == Ties::largest ? 0 : 1)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

Plan Frontier::plan_at(const Number& price, Ties ties) const {
  return best_net(tree_of(*data_), price, {data_->sense, ties});
}

Plan Frontier::plan(std::size_t piece, Ties ties) const {
  const auto [profit, cost, low, high] = pieces()[piece];
  return plan_at(low && high ? (*low + *high) / 2 : low ? *low + 1 : high.value_or(0) - 1, ties);
}

List<Event> Frontier::events(Ties ties) const {
  const Tree& tree = tree_of(*data_);
  if (data_->hub_mended) refuse_hub_alone("list of events");
  return with_view(tree, data_->sense, [&](const auto& view, const Scale&) {
    return list_events(Access::data(tree), find_cuts(view, ties), data_->sense);
  });
}

// Each part has the frontier of a star, and the stars' centres together are the roots of a forest.
Frontier Frontier::sum(std::span<const Frontier> parts) {
  if (parts.empty()) throw InvalidInput(Cause::bad_argument, "there are no frontiers to add");
  std::vector<Column> profits;
  std::vector<Column> costs;
  std::vector<Node> parents;
  bool exact = true;
  for (const Frontier& part : parts) {
    if (part.sense() != parts[0].sense()) {
      throw InvalidInput(Cause::bad_argument, "an upper and a lower frontier cannot be added");
    }
    auto [profit, cost] = part.data_->star();
    parents.push_back(no_parent);
    parents.insert(parents.end(), profit.size() - 1, 0);
    profits.push_back(std::move(profit));
    costs.push_back(std::move(cost));
    exact = exact && part.exact();
  }
  const Tree stars = Tree::from_parents(parents, concatenate(profits), concatenate(costs));
  FrontierData data = *frontier(stars, parts[0].sense()).data_;
  data.exact = data.exact && exact;
  data.tree.reset();
  return Access::wrap<Frontier>(std::move(data));
}

Frontier operator+(const Frontier& a, const Frontier& b) { return Frontier::sum(std::array{a, b}); }

Sense Frontier::sense() const { return data_->sense; }

bool Frontier::exact() const { return data_->exact; }

Frontier detail::frontier(const Tree& tree, Sense sense, bool general, Work& work) {
  return with_view(tree, sense, [&](const auto& view, const Scale& scale) {
    auto corners = general || Access::data(tree).negative_cost ? general_corners(view, work)
                                                               : nested_corners(view, work);
    const bool mended = replace_hub_corner(Access::data(tree), view, corners, work);
    return Access::wrap<Frontier>(
        FrontierData{std::move(corners), scale, sense, tree.exact(), tree, mended});
  });
}

Frontier frontier(const Tree& tree, Sense sense) {
  Work work;
  return detail::frontier(tree, sense, false, work);
}

}  // namespace prunus

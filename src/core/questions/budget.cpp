// A budget or a profit target on a network. Both ask for a plan in a box: at least this profit, at
// most this cost. At any price, such a plan has at least the net value of the box's corner.
//
// First the frontier is searched where it crosses the box's fixed side, and each route found gets
// the tree's budget search. That gives a plan and a bound. The proof splits the network into cases,
// each with a price of its own, until a case is a tree.
#include <queue>

#include "core/questions/box.hpp"
#include "core/questions/envelope.hpp"
#include "core/questions/split.hpp"
#include "core/search/search.hpp"
#include "core/search/trail.hpp"

namespace prunus {

using namespace detail;

namespace {

class BudgetProof {
 public:
  BudgetProof(const Model& whole, Box& box, Allowance& allowance)
      : whole_(whole), box_(box), allowance_(allowance) {}

  /// Gives a bound on the score of all plans in the box, or no value if none is left.
  std::optional<Number> run(const Number& price, const Number& bound) {
    open_.push({bound, 0, price, std::make_shared<const Parent>(whole_, bytes_), {}});
    while (!open_.empty() && box_.is_open(open_.top().bound) && !allowance_.over()) {
      if (bytes_ > allowance_.options().memory_limit) break;
      Case next = open_.top();
      open_.pop();
      examine(std::move(next));
    }
    if (!open_.empty()) unsettled_ = std::max(unsettled_, std::optional(open_.top().bound));
    return unsettled_;
  }

 private:
  struct Parent {
    Parent(Model part, std::size_t& bytes)
        : model(std::move(part)),
          held(bytes, 1000 + model.size() + model.ways.size() * sizeof(Model::Way)) {}
    Model model;
    Held held;
  };
  struct Case {
    Number bound;
    std::size_t number;
    Number price;
    std::shared_ptr<const Parent> parent;
    Decision decision;

    bool operator<(const Case& other) const {
      return std::tie(bound, number) < std::tie(other.bound, other.number);
    }
  };

  void examine(Case next) {
    Model model = next.parent->model;
    model.decide(next.decision);
    if (!narrow_down(model, next.price)) return;
    if (model.is_tree()) return solve_tree(model, next.bound);
    const std::optional<Bracket> bracket = find_price(model, next);
    if (!bracket) return;
    Decision decision = choose_split(model, *bracket);
    const auto parent = std::make_shared<const Parent>(std::move(model), bytes_);
    for (const bool taken : {false, true}) {
      decision.taken = taken;
      open_.push({next.bound, ++cases_, next.price, parent, decision});
    }
  }

  /// False if no plan in the box is left.
  bool narrow_down(Model& model, const Number& price) {
    for (std::size_t before = 2 * model.ways.size() + 2; model.ways.size() < before - before / 8;) {
      before = model.ways.size();
      allowance_.spend(10 * (model.size() + std::ssize(model.ways)));
      if (!model.drop_idle_ways()) return false;
      if (model.one_start || model.is_tree()) return true;
      if (!narrow(model, price, box_.corner_value(price), allowance_)) return false;
    }
    return model.drop_idle_ways();
  }

  /// Moves the price to where the best plans lie on both sides. No value if the case is settled.
  std::optional<Bracket> find_price(const Model& model, Case& next) {
    Bracket bracket;
    const Scale& scale = model.data().scale;
    std::optional<Number> price = next.price;
    for (int i = 0; i < 8 && price; ++i) {
      const Number corner = box_.corner_value(*price);
      const Found found = search_net(model, {*price}, model.glance() / 8, allowance_);
      if (!found.bound || *found.bound < corner) return std::nullopt;
      if (found.tree.empty()) break;
      const Weight totals = model.totals(found.tree);
      if (box_.holds(totals)) box_.enter([&] { return model.route(found.tree); });
      if (const Number bound = box_.bound(*price, *found.bound); bound <= next.bound) {
        next.bound = bound;
        next.price = *price;
      }
      if (!box_.could_beat(next.bound)) return std::nullopt;
      Entries& side = box_.is_cheap_side(totals) ? bracket.cheap : bracket.rich;
      const bool repeated = !side.empty() && model.totals(side) == totals;
      side = found.tree;
      const Number asked = *std::exchange(price, std::nullopt);
      if (bracket.cheap.empty() || bracket.rich.empty()) {
        // A small step first, since a case is much like its parent.
        const Number factor = i == 0 ? Number(9) / 8 : 2;
        const bool up = bracket.cheap.empty();
        const Number far = up ? scale.ratio(model.highest_price()) : 0;
        if (asked != far)
          price =
              i > 1 || asked == 0 ? far : short_price(model, up ? asked * factor : asked / factor);
      } else if (const Weight step = model.totals(bracket.rich) - model.totals(bracket.cheap);
                 !repeated && step.cost > 0 && step.profit > 0) {
        price = short_price(model, scale.ratio(step));
        if (price == asked) price.reset();
      }
    }
    return bracket;
  }

  void solve_tree(const Model& model, const Number& bound) {
    std::vector<Node> parents(model.size(), 0);
    Buffer<Int128> profits(model.size(), 0);
    Buffer<Int128> costs(model.size(), 0);
    parents[0] = no_parent, profits[0] = model.base.profit, costs[0] = model.base.cost;
    Entries entry(model.size(), -1);
    for (Node way = 0; way < std::ssize(model.ways); ++way) {
      const Node head = model.ways[way].head;
      const Weight weight = model.weight(model.ways[way]);
      parents[head] = model.ways[way].tail, profits[head] = weight.profit,
      costs[head] = weight.cost;
      entry[head] = way;
    }
    Constraints constraints;
    for (Node vertex = 1; vertex < model.size(); ++vertex) {
      if (model.needed[vertex] != 0) constraints.required.push_back(vertex);
      if (entry[vertex] < 0) constraints.forbidden.push_back(vertex);
    }
    const Scale& scale = model.data().scale;
    const Tree tree =
        Tree::from_parents(parents, make_column(std::move(profits), scale.profit_unit),
                           make_column(std::move(costs), scale.cost_unit))
            .constrained(constraints);
    allowance_.spend(30 * Steps{model.size()});
    const Box::Beaten beaten = box_.beat_on(tree, allowance_);
    if (beaten.open_bound)
      unsettled_ = std::max(unsettled_, std::optional(std::min(bound, *beaten.open_bound)));
    if (!beaten.plan) return;
    for (Node vertex = 1; vertex < model.size(); ++vertex) {
      if (!beaten.plan->contains(vertex)) entry[vertex] = -1;
    }
    box_.enter([&] { return model.route(entry); });
    // The route's own search may have been cut short of this plan.
    const Number score = box_.score(*beaten.plan);
    if (box_.could_beat(score)) unsettled_ = std::max(unsettled_, std::optional(score));
  }

  const Model& whole_;
  Box& box_;
  Allowance& allowance_;
  std::size_t bytes_ = 0;
  std::size_t cases_ = 0;
  std::priority_queue<Case> open_;
  std::optional<Number> unsettled_;  // the highest bound of the cases that were given up
};

/// The price at which the hull crosses the box's fixed side.
Number crossing_price(const Envelope& envelope, const Box& box) {
  const auto& points = envelope.points;
  const auto beyond = std::partition_point(points.begin(), points.end(), [&](const auto& point) {
    return box.is_cheap_side(point.totals);
  });
  return beyond == points.begin() ? envelope.highest_price()
                                  : envelope.price_after(beyond - points.begin() - 1);
}

NetworkPlan search_box(const Network& network, bool seeks_profit, const Number& limit,
                       const SearchOptions& search) {
  Allowance allowance = Allowance::for_question(network, search);
  Box box(network, seeks_profit, limit, allowance);
  if (!is_searched(network, search)) return box.on_spanning_trees();
  const auto model = std::make_shared<const Model>(network);
  allowance.keep_back_for_answer();
  Envelope envelope(model, [&](const Route& route) { box.enter([&] { return route; }); });
  envelope.add_seeds(search);
  // Price 0 bounds any profit, and the highest any cost.
  Number price = seeks_profit ? 0 : envelope.highest_price();
  Number best_price = price;
  std::optional<Number> bound;
  for (Steps steps = 0;;) {
    const Entries tree = envelope.probe(price, steps, allowance);
    const Number net_bound = envelope.supports.at(price).bound;
    if (const Number next = box.bound(price, net_bound); !bound || next <= *bound)
      bound = next, best_price = price;
    if (!box.is_open(*bound) || allowance.over()) break;
    const Number last = std::exchange(price, crossing_price(envelope, box));
    if (price != last) continue;
    if (!tree.empty()) box.enter([&] { return model->route(tree, Routing::shortest_path); });
    if (net_bound == envelope.value_at(price) || steps > Allowance::unlimited / 8) break;
    steps = std::max(4 * steps, model->glance());
  }
  if (box.is_open(*bound) && !allowance.over())
    bound = BudgetProof(*model, box, allowance).run(short_price(*model, best_price), *bound);
  box.shorten(*model);
  return box.finish(bound);
}

}  // namespace

NetworkPlan best_under_budget(const Network& network, const Number& max_cost,
                              const SearchOptions& search) {
  return search_box(network, true, max_cost, search);
}

NetworkPlan cheapest_with_profit(const Network& network, const Number& min_profit,
                                 const SearchOptions& search) {
  return search_box(network, false, min_profit, search);
}

}  // namespace prunus

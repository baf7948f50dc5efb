// What is known of a network's frontier: from below, the hull of the frontiers of all routes found;
// from above, a bound on the net value at each price that was searched.
#pragma once

#include <map>

#include "core/questions/contest.hpp"

namespace prunus::detail {

class Envelope {
 public:
  /// A route takes a hundred bytes a node, so it is made again when it is wanted.
  using Source = std::shared_ptr<const std::function<Route()>>;
  struct Point {
    Weight totals;
    Source source;
  };
  struct Support {
    Number bound;
    Steps allowed;  // for the longest search at this price
  };

  /// `on_route` is shown each route that is added.
  explicit Envelope(std::shared_ptr<const Model> model,
                    std::function<void(const Route&)> on_route = {})
      : model_(std::move(model)), on_route_(std::move(on_route)) {}

  /// By rising cost and profit, with no three in line.
  std::vector<Point> points;
  std::map<Number, Support> supports;

  const Model& model() const { return *model_; }
  void add(std::function<Route()> make_route);
  /// The two spanning trees, and the caller's plan to start from.
  void add_seeds(const SearchOptions& options);
  /// Searches at a price for a plan above the hull, and gives the best tree that it met.
  Entries probe(const Number& price, Steps steps, Allowance& allowance);

  /// Between point i and the next, which after the last is 0.
  Number price_after(std::size_t i) const;
  Number highest_price() const { return model_->data().scale.ratio(model_->highest_price()); }
  /// The point that is best at a price. O(log n).
  std::size_t point_at(const Number& price, Ties ties = Ties::largest) const;
  Corner corner(std::size_t i) const;
  Number value_at(const Number& price) const;
  /// The best net value is convex in the price, so the supports on either side bound it.
  /// There must be one at 0, and one at the highest price.
  Number bound_at(const Number& price) const;

 private:
  std::shared_ptr<const Model> model_;
  std::function<void(const Route&)> on_route_;
};

}  // namespace prunus::detail

// The paper's convex piecewise-linear functions of the price (Listings 4 to 6), over all reals.
//
// A function is the best of some plans' profit − price·cost: the plan that is best at the highest
// prices, and the breakpoints that lead from it to the others. Adding only puts two functions'
// trees in one list, and they are united when a trim needs the order. Most trims high in a tree can
// be seen to change nothing without it. Uniting later costs no more than uniting at once, since
// Theorem 3's sum holds for any order of merges.
#pragma once

#include <optional>

#include "core/frontier/breakpoint_trees.hpp"
#include "prunus/plan.hpp"

namespace prunus::detail {

template <class T>
class ConvexFunctions {
  using Ref = typename BreakpointTrees<T>::Ref;

 public:
  /// Function{} is 0 everywhere.
  struct Function {
    Pair<T> cheapest;
    Pair<T> richest;  // two more of its plans, with much profit and much cost
    Pair<T> dearest;
    Ref first;
    Ref last;
  };

  /// The plans on each side of where a trim put 0. Each meets 0 at its own ratio, unless the
  /// stretch runs on to infinity: then `cheap` has no negative cost, or `dear` no positive one.
  struct Trimmed {
    Pair<T> cheap;
    Pair<T> dear;
  };

  explicit ConvexFunctions(std::size_t breakpoints) : trees_(breakpoints) {}

  static Function create(const Pair<T>& line) { return {line, line, line, 0, 0}; }

  /// f += g, which uses up g.
  void add(Function& f, const Function& g) {
    f.cheapest += g.cheapest;
    f.richest += g.richest;
    f.dearest += g.dearest;
    if (g.first == 0) return;
    (f.first == 0 ? f.first : trees_.next(f.last)) = g.first;
    f.last = g.last;
  }

  /// The cheapest of the plans that are best at `price`.
  Pair<T> evaluate(Function& f, const Pair<T>& price) {
    const auto gains = [&](const Pair<T>&, const Pair<T>& change) {
      return net_at(change, price) > 0;
    };
    return trees_.find(ordered(f), f.cheapest, gains).first;
  }

  /// f = max(f, 0). For Ties::smallest, where f only touches 0 also counts as trimmed.
  std::optional<Trimmed> trim(Function& f, Ties ties) {
    if (is_plainly_positive(f) || minimum(f) >= (ties == Ties::largest ? 0 : 1)) return {};

    // As the price falls, f falls while the best plan's cost is negative, and then rises.
    const auto [front, rest] =
        trees_.split(f.first, f.cheapest, [](const Pair<T>& corner, const Pair<T>& change) {
          return corner.cost < 0 && net_at(corner, change) > 0;
        });
    const Pair<T> cheap = f.cheapest + trees_.sum(front);
    auto [middle, tree] =
        trees_.split(rest, cheap, [](const Pair<T>& corner, const Pair<T>& change) {
          return corner.cost + change.cost <= 0 || net_at(corner, change) <= 0;
        });
    const Pair<T> dear = cheap + trees_.sum(middle);
    trees_.release(middle);
    if (dear.cost > 0) tree = trees_.insert_between(0, dear, tree);
    if (cheap.cost < 0) {
      tree = trees_.insert_between(front, Pair<T>{} - cheap, tree);
    } else {
      f.cheapest = {};
    }
    f.first = f.last = tree;
    if (f.richest.profit < 0) f.richest = {};
    if (f.dearest.cost < 0) f.dearest = {};
    return Trimmed{cheap, dear};
  }

  const BreakpointTrees<T>& trees() const { return trees_; }

 private:
  Ref ordered(Function& f) {
    Ref tree = f.first;
    for (Ref next = trees_.next(f.first), done = f.first; done != f.last;) {
      done = std::exchange(next, trees_.next(next));
      tree = trees_.unite(tree, done);
    }
    return f.first = f.last = tree;
  }

  /// One plan that never loses as the price rises and one that never loses as it falls keep f
  /// positive, if their lines cross above 0.
  static bool is_plainly_positive(const Function& f) {
    const bool rich_is_dear = f.richest.cost > 0;
    const Pair<T>& rising = rich_is_dear ? f.cheapest : f.richest;
    const Pair<T>& falling = rich_is_dear ? f.richest : f.dearest;
    return rising.cost <= 0 && falling.cost >= 0 && net_at(rising, falling) > 0;
  }

  /// A number with the sign of f's least value, which is where the best plan's cost passes 0.
  Product<T> minimum(Function& f) {
    const Ref tree = ordered(f);
    if (f.cheapest.cost > 0 || f.cheapest.cost + trees_.sum(tree).cost < 0) return -1;
    if (f.cheapest.cost == 0) return multiply(f.cheapest.profit, T{1});
    const auto [corner, change] =
        trees_.find(tree, f.cheapest,
                    [](const Pair<T>& at, const Pair<T>& step) { return at.cost + step.cost < 0; });
    return net_at(corner, change);
  }

  BreakpointTrees<T> trees_;
};

}  // namespace prunus::detail

// The best plan at every price at once: the parametric maximum subtree of Carlson and Eppstein
// (SWAT 2006, §4), for profits and costs of any sign and over all real prices.
//
// The lists returned here have size(), operator[], front(), back(), begin() and end(). They give
// their items by value, and stay valid after the frontier is gone.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "prunus/detail/list.hpp"
#include "prunus/number.hpp"
#include "prunus/plan.hpp"
#include "prunus/tree.hpp"

namespace prunus {

namespace detail {
struct FrontierData;
}

/// The totals of the plan that is best from one price to another. No value stands for infinity.
struct Piece {
  Number profit;
  Number cost;
  std::optional<Number> price_low;
  std::optional<Number> price_high;
};

/// As the price rises past `price`, the link from `node` to its parent is cut or restored.
struct Event {
  /// No value: cut from the start, at minus infinity.
  std::optional<Number> price;
  /// no_parent stands for all roots at once, where they are optional and share a root cost.
  Node node;
  bool prune;
};

struct Corner {
  Number profit;
  Number cost;
};

/// Immutable, and cheap to copy.
class Frontier {
 public:
  /// By strictly rising cost, with no three collinear. There are at most n.
  detail::List<Piece> pieces() const;
  /// The same as doubles: each piece's totals, and the price between each piece and the next.
  std::vector<double> profits() const;
  std::vector<double> costs() const;
  std::vector<double> breakpoints() const;

  /// The index of the piece that is best at `price`. At a breakpoint, the largest is the one that
  /// costs more. O(log n).
  std::size_t piece_at(const Number& price, Ties ties = Ties::largest) const;
  /// The best plan at a price, and the plan of a piece. O(n).
  Plan plan_at(const Number& price, Ties ties = Ties::largest) const;
  Plan plan(std::size_t piece, Ties ties = Ties::largest) const;

  /// At most two for each node, by rising price. After the events below a price, the best plan is
  /// the nodes with no cut link above them. At an event's own price, the largest plan has had the
  /// restoring events but not the cuts, and the smallest the reverse. O(n log n).
  /// Throws InvalidInput if optional roots share a root cost, and at a price where that cost is a
  /// gain, each of them loses: no cuts then describe the best plan.
  detail::List<Event> events(Ties ties = Ties::largest) const;

  /// The frontier of separate trees taken together, rounded if their totals are too wide for one
  /// column; all must have the same sense. A sum has only
  /// pieces: for plans and events it throws InvalidInput, so ask each part at the chosen price.
  static Frontier sum(std::span<const Frontier> parts);
  friend Frontier operator+(const Frontier& a, const Frontier& b);

  Sense sense() const;
  /// False if any number had to be rounded.
  bool exact() const;

 private:
  friend detail::Access;
  Frontier() = default;

  std::shared_ptr<const detail::FrontierData> data_;
};

/// O(n log n) time, and at most 160 bytes a node with 64-bit totals.
/// Sense::minimize gives the lower envelope.
Frontier frontier(const Tree& tree, Sense sense = Sense::maximize);

/// The corners of the convex hull of every plan's totals: along the upper side by rising cost, then
/// back along the lower side. None is repeated. O(n log n).
detail::List<Corner> hull(const Tree& tree);

}  // namespace prunus

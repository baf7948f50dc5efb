#include "prices.hpp"

#include <algorithm>

namespace prunus::python {
namespace {

/// The last index below `end` whose piece passes `test`. Piece 0 counts as passing, and no piece
/// passes after one that fails.
template <class Test>
std::size_t last_piece(const detail::List<Piece>& pieces, std::size_t end, Test test) {
  std::size_t low = 0;
  while (low + 1 < end) {
    const std::size_t middle = (low + end) / 2;
    (test(pieces[middle]) ? low : end) = middle;
  }
  return low;
}

void require_maximum(const Frontier& curve) {
  if (curve.sense() == Sense::maximize) return;
  throw InvalidInput(Cause::bad_argument, "only a frontier that maximizes has such a price");
}

}  // namespace

Number price_for_ratio(const Frontier& curve, const Number& root_cost) {
  require_maximum(curve);
  const auto pieces = curve.pieces();
  const Piece first = pieces.front();
  const int least_cost = (first.cost + root_cost).sign();
  if (least_cost < 0) {
    throw NoAnswer(Cause::np_hard, "a plan has a negative cost, so the best ratio is NP-hard");
  }
  if (least_cost == 0 && first.profit.sign() > 0) {
    throw NoAnswer(Cause::unbounded,
                   "the ratio is unbounded: a plan has a profit and no cost (give a root_cost)");
  }
  if (least_cost == 0 && pieces.size() == 1) {
    throw NoAnswer(Cause::no_cost, "every plan costs nothing, so none has a ratio");
  }
  // The ratio rises for as long as the step to a piece returns at least the piece's own ratio.
  const Piece best = pieces[last_piece(pieces, pieces.size(), [&](const Piece& piece) {
    return *piece.price_high * (piece.cost + root_cost) >= piece.profit;
  })];
  return best.profit / (best.cost + root_cost);
}

Number price_for_budget(const Frontier& curve, const Number& max_cost) {
  require_maximum(curve);
  const auto pieces = curve.pieces();
  if (pieces.front().cost > max_cost) {
    throw NoAnswer(Cause::infeasible, "the cheapest plan costs " + pieces.front().cost.to_string() +
                                          ", which is over the budget");
  }
  const Piece best = pieces[last_piece(pieces, curve.piece_at(0, Ties::smallest) + 1,
                                       [&](const Piece& piece) { return piece.cost <= max_cost; })];
  const Number low = std::max(best.price_low.value_or(0), Number(0));
  return best.price_high ? (low + *best.price_high) / 2 : low + 1;
}

Tree star_of(const Frontier& curve) {
  std::vector<Number> profits;
  std::vector<Number> costs;
  Corner before;
  for (const Piece& piece : curve.pieces()) {
    profits.push_back(piece.profit - before.profit);
    costs.push_back(piece.cost - before.cost);
    before = {piece.profit, piece.cost};
  }
  std::vector<Node> parents(profits.size(), 0);
  parents.front() = no_parent;
  return Tree::from_parents(parents, profits, costs);
}

}  // namespace prunus::python

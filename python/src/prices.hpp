// What can be done with a frontier's pieces alone, which is all that a sum of frontiers has.
#pragma once

#include "prunus/frontier.hpp"

namespace prunus::python {

/// The best ratio of a piece, once `root_cost` is added to each. Throws NoAnswer as best_ratio
/// does.
Number price_for_ratio(const Frontier& curve, const Number& root_cost);

/// A positive price strictly inside the range of the most profitable piece that costs at most
/// `max_cost`. Throws NoAnswer if every piece costs more.
Number price_for_budget(const Frontier& curve, const Number& max_cost);

/// A star with the same pieces: its root is the first, and each leaf the step to the next.
Tree star_of(const Frontier& curve);

}  // namespace prunus::python

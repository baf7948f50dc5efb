// The best plan at one price: the most profit − price·cost.
#pragma once

#include "prunus/number.hpp"
#include "prunus/plan.hpp"
#include "prunus/tree.hpp"

namespace prunus {

struct NetOptions {
  Sense sense = Sense::maximize;
  Ties ties = Ties::largest;
};

/// Exact for any price, and for profits and costs of any sign. O(n) time, one byte a node.
Plan best_net(const Tree& tree, const Number& price = 1, const NetOptions& options = {});

}  // namespace prunus

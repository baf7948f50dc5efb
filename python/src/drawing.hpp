// Where to draw the nodes of a tree that has no coordinates.
#pragma once

#include <span>
#include <vector>

#include "prunus/error.hpp"

namespace prunus::python {

/// x and y for each node in turn. Leaves stand one apart, a parent stands over the middle of its
/// leaves, and y is minus the depth. O(n).
std::vector<double> drawing(std::span<const Node> parents);

}  // namespace prunus::python

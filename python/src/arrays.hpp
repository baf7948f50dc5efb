// A tree from NumPy arrays, with few passes over a large one and few calls for a small one.
#pragma once

#include <cstdint>
#include <optional>
#include <tuple>

#include "bindings.hpp"

namespace prunus::python {

/// A node that is its own parent is a root.
Tree from_parents(const Input<Node>& parents, const Column& profits, const Column& costs,
                  const Number& root_cost, bool optional_roots);

/// The usual arrays in one call, as (tree, its profits' kind, its costs'). Nothing for any others,
/// or for a fault: the package then takes its longer way, which names that.
std::optional<std::tuple<Tree, int, int>> from_plain(nb::handle parent, nb::handle profit,
                                                     nb::handle cost, std::int64_t root_cost);

}  // namespace prunus::python

// Finds each node's place in the preorder of layout.hpp.
#pragma once

#include <span>

#include "core/buffer.hpp"
#include "prunus/tree.hpp"

namespace prunus::detail {

struct Preorder {
  Buffer<Node> position;  // of each node
  Buffer<Node> parent;    // by position
};

/// Parents must come before children. The roots hang from a path of `stem` positions that stand for
/// no node; with a stem of 0 there must be one root.
Preorder preorder(std::span<const Node> parents, Node stem);

}  // namespace prunus::detail

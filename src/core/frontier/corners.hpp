// The frontier in the solvers' integers: its corners by rising cost, with no three collinear.
#pragma once

#include "core/tree/layout.hpp"
#include "core/work.hpp"

namespace prunus::detail {

/// For no negative cost.
template <class T>
Buffer<Pair<T>> nested_corners(const View<T>& tree, Work& work);

/// For any signs.
template <class T>
Buffer<Pair<T>> general_corners(const View<T>& tree, Work& work);

/// The prices between which a position is cut from its parent. A cost of 0 stands for infinity.
template <class T>
struct Cut {
  Pair<T> low;
  Pair<T> high;
  Node position;
};

template <class T>
Buffer<Cut<T>> find_cuts(const View<T>& tree, Ties ties);

}  // namespace prunus::detail

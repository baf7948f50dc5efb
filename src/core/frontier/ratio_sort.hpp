// Sorts by exact ratio at the speed of a radix sort.
#pragma once

#include "core/buffer.hpp"
#include "core/numbers/wide.hpp"
#include "core/work.hpp"

namespace prunus::detail {

/// `items` are rising indices into `pairs`, whose costs are not negative and none of which is
/// (0, 0). Reorders them by falling ratio, and equal ratios by index.
template <class T>
void sort_by_falling_ratio(const Buffer<Pair<T>>& pairs, Buffer<Node>& items, Work& work);

}  // namespace prunus::detail

// Selection in linear time in the worst case, which std::nth_element does not promise.
#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "core/work.hpp"

namespace prunus::detail {

/// The item of the given rank, from 0. Reorders the items. A round takes a cheap pivot, unless the
/// one before kept more than three quarters: then it takes the median of the medians of fives,
/// which keeps at most seven tenths (Blum, Floyd, Pratt, Rivest and Tarjan). It recurses only on
/// that fifth of the items.
template <class Item, class Less>
Item select(std::span<Item> items, std::size_t rank, const Less& less, Work& work) {
  bool careful = false;
  while (items.size() > 5) {
    const std::size_t size = items.size();
    Item pivot = items[size / 2];
    if (careful) {
      for (std::size_t group = 0; group < size / 5; ++group) {
        std::sort(items.begin() + 5 * group, items.begin() + 5 * group + 5, less);
        std::swap(items[group], items[5 * group + 2]);
      }
      work.steps += 2 * size;
      pivot = select(items.first(size / 5), size / 10, less, work);
    }
    const auto equal = std::partition(items.begin(), items.end(),
                                      [&](const Item& item) { return less(item, pivot); });
    const auto below = static_cast<std::size_t>(equal - items.begin());
    work.steps += size;
    if (rank < below) {
      items = items.first(below);
    } else {
      const auto above =
          std::partition(equal, items.end(), [&](const Item& item) { return !less(pivot, item); });
      const auto not_above = static_cast<std::size_t>(above - items.begin());
      work.steps += size - below;
      if (rank < not_above) return pivot;
      items = items.subspan(not_above);
      rank -= not_above;
    }
    careful = 4 * items.size() > 3 * size;
  }
  std::sort(items.begin(), items.end(), less);
  return items[rank];
}

}  // namespace prunus::detail

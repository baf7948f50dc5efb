#include "core/tree/layout.hpp"

#include <algorithm>
#include <numeric>

namespace prunus::detail {

void index_shape(const Buffer<Node>& parent, Buffer<Node>& end, Buffer<std::uint8_t>& slot) {
  const auto size = static_cast<Node>(parent.size());
  end.resize(size);
  slot.resize(size);
  const Node* const above = parent.data();
  Node* const ends = end.data();
  std::uint8_t* const codes = slot.data();
  std::iota(ends, ends + size, 1);
  for (Node i = size - 1; i > 0; --i) ends[above[i]] = std::max(ends[above[i]], ends[i]);
  codes[0] = 1;
  for (Node i = 1; i < size; ++i) {
    const int last = ends[i] == ends[above[i]];
    codes[i] = static_cast<std::uint8_t>(2 * own_slot(codes[above[i]]) + 2 - last);
  }
}

}  // namespace prunus::detail

// Subtree sizes from the leaves up, then ranges from the roots down: two passes, with no lists of
// children and no walk along a path, so the memory accesses of a pass overlap.
#include "core/tree/preorder.hpp"

#include <array>
#include <utility>

namespace prunus::detail {
namespace {

/// The range of a node's subtree.
struct Extent {
  Node size;
  Node next;  // its first free position
  Node position;
};

}  // namespace

Preorder preorder(std::span<const Node> parents, Node stem) {
  const auto size = static_cast<Node>(parents.size());
  Buffer<Extent> storage(size + 1, Extent{1, 0, 0});
  Extent* const ranges = storage.data() + 1;  // ranges[no_parent] is the end of the stem
  for (Node node = size - 1; node >= 0; --node) {
    if (node >= lookahead) __builtin_prefetch(ranges + parents[node - lookahead]);
    ranges[parents[node]].size += ranges[node].size;
  }

  Preorder result{Buffer<Node>(size), Buffer<Node>(size + stem)};
  std::array<std::pair<Node, Node>, 16> links;
  links.fill({0, no_parent});
  const auto write = [&](std::pair<Node, Node> link) { result.parent[link.first] = link.second; };
  ranges[no_parent] = {size + 1, stem, stem - 1};
  for (Node node = 0; node < size; ++node) {
    if (node + lookahead < size) __builtin_prefetch(ranges + parents[node + lookahead]);
    Extent& own = ranges[node];
    Extent& above = ranges[parents[node]];
    const bool heavy = own.size > above.size / 2;
    own.position = heavy ? above.position + above.size - own.size : above.next;
    above.next += heavy ? 0 : own.size;
    own.next = own.position + 1;
    result.position[node] = own.position;
    // The link is written a little later, once its place has come from memory.
    __builtin_prefetch(&result.parent[own.position], 1);
    write(std::exchange(links[node % links.size()], {own.position, above.position}));
  }
  for (const auto& link : links) write(link);
  for (Node i = 0; i < stem; ++i) result.parent[i] = i - 1;
  return result;
}

}  // namespace prunus::detail

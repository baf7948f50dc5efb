// Subtree sizes from the leaves up, then ranges from the roots down: two passes, with no lists of
// children and no walk along a path, so the memory accesses of a pass overlap.
#include "core/tree/preorder.hpp"

#include <array>
#include <string>
#include <utility>

namespace prunus::detail {
namespace {

/// On the way up, `size` is the subtree's and `next` counts unfinished children. On the way down,
/// `next` is the first free position in the node's range.
struct Extent {
  Node size;
  Node next;
  Node position;
  Node parent;  // a copy, which saves a trip to memory
};

[[noreturn]] void throw_cycle(std::span<const Node> parents, Node start) {
  std::vector<Node> cycle{start};
  while (parents[cycle.back()] != start) cycle.push_back(parents[cycle.back()]);
  const std::string message = "node " + std::to_string(start) +
                              " is its own ancestor, in a cycle of " + std::to_string(cycle.size());
  throw InvalidInput(Cause::cycle, message, std::move(cycle));
}

/// Fills in the sizes by peeling leaves, and returns the nodes with children before parents.
Buffer<Node> peel(std::span<const Node> parents, Extent* ranges) {
  const auto size = static_cast<Node>(parents.size());
  for (Node node = 0; node < size; ++node) {
    if (node + lookahead < size) __builtin_prefetch(ranges + parents[node + lookahead]);
    ++ranges[parents[node]].next;
  }
  ++ranges[no_parent].next;  // so that the stem never looks finished
  Buffer<Node> order(size + 1);
  Node count = 0;
  for (Node node = 0; node < size; ++node) {
    order[count] = node;
    count += ranges[node].next == 0;
  }
  for (Node done = 0; done < count; ++done) {
    if (done + 2 * lookahead < count) {
      __builtin_prefetch(ranges + order[done + 2 * lookahead]);
      __builtin_prefetch(ranges + ranges[order[done + lookahead]].parent);
    }
    const Node above = ranges[order[done]].parent;
    ranges[above].size += ranges[order[done]].size;
    order[count] = above;
    // A branch here lets the processor run ahead along a path.
    if (--ranges[above].next == 0) ++count;
  }
  if (count == size) return order;
  Node stuck = 0;
  while (ranges[stuck].next == 0) ++stuck;
  throw_cycle(parents, stuck);  // only the nodes of cycles are left
}

/// node_at(k) lists the nodes with parents before children.
template <class NodeAt>
Preorder place(Extent* ranges, Node size, Node stem, NodeAt node_at) {
  Preorder result{Buffer<Node>(size), Buffer<Node>(size + stem)};
  std::array<std::pair<Node, Node>, 16> links;
  links.fill({0, no_parent});
  const auto write = [&](std::pair<Node, Node> link) { result.parent[link.first] = link.second; };
  ranges[no_parent] = {size + 1, stem, stem - 1, no_parent};
  for (Node k = 0; k < size; ++k) {
    if (k + 2 * lookahead < size) {
      __builtin_prefetch(ranges + node_at(k + 2 * lookahead));
      __builtin_prefetch(ranges + ranges[node_at(k + lookahead)].parent);
    }
    Extent& own = ranges[node_at(k)];
    Extent& above = ranges[own.parent];
    const bool heavy = own.size > above.size / 2;
    own.position = heavy ? above.position + above.size - own.size : above.next;
    above.next += heavy ? 0 : own.size;
    own.next = own.position + 1;
    // The link is written a little later, once its place has come from memory.
    __builtin_prefetch(&result.parent[own.position], 1);
    write(std::exchange(links[k % links.size()], {own.position, above.position}));
  }
  for (const auto& link : links) write(link);
  for (Node i = 0; i < stem; ++i) result.parent[i] = i - 1;
  for (Node node = 0; node < size; ++node) result.position[node] = ranges[node].position;
  return result;
}

}  // namespace

std::size_t count_roots(std::span<const Node> parents) {
  const auto size = static_cast<Node>(parents.size());
  std::size_t roots = 0;
  for (Node node = 0; node < size; ++node) {
    if (parents[node] < no_parent || parents[node] >= size) {
      throw InvalidInput(Cause::bad_value,
                         "the parent of node " + std::to_string(node) + " is not in -1.." +
                             std::to_string(size - 1),
                         {node});
    }
    roots += parents[node] == no_parent;
  }
  return roots;
}

Preorder preorder(std::span<const Node> parents, Node stem) {
  const auto size = static_cast<Node>(parents.size());
  Buffer<Extent> storage(size + 1);
  Extent* const ranges = storage.data() + 1;  // ranges[no_parent] is the end of the stem
  ranges[no_parent] = {};
  for (Node node = 0; node < size; ++node) ranges[node] = {1, 0, 0, parents[node]};

  Node ordered = 0;
  while (ordered < size && parents[ordered] < ordered) ++ordered;
  if (ordered < size) {
    const Buffer<Node> order = peel(parents, ranges);
    return place(ranges, size, stem, [&](Node k) { return order[size - 1 - k]; });
  }
  for (Node node = size - 1; node >= 0; --node) {
    if (node >= lookahead) __builtin_prefetch(ranges + parents[node - lookahead]);
    ranges[parents[node]].size += ranges[node].size;
  }
  return place(ranges, size, stem, [](Node k) { return k; });
}

}  // namespace prunus::detail

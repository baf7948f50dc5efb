// Leaves are peeled off, layer by layer. That needs no lists of children, and the memory accesses
// of a layer overlap. Where the layers get thin, as on a path, each step would wait for the one
// before; so the rest is first copied by several climbers at once, each leaving its nodes in a row.
#include "core/tree/order.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <string>

namespace prunus::detail {
namespace {

constexpr Node climbers = 16;
/// So few nodes are in the cache anyway.
constexpr Node few = 1 << 15;

/// How many children each node has left. Nearly all fit a byte, and so the cache.
class Children {
 public:
  explicit Children(Node size)
      : storage_(size + 1, 0), few_(storage_.data() + 1), many_(size + 1) {}

  bool any(Node node) const { return few_[node] != 0; }
  void fetch(Node node) const { __builtin_prefetch(few_ + node, 1); }
  void clear(Node node) { few_[node] = 0; }
  void add(Node node) {
    if (few_[node] == full) {
      ++many_[node + 1];
    } else if (++few_[node] == full) {
      many_[node + 1] = 0;
    }
  }
  /// Says whether that was the last.
  bool remove(Node node) {
    if (few_[node] == full && many_[node + 1]-- > 0) return false;
    return --few_[node] == 0;
  }

 private:
  static constexpr std::uint8_t full = 255;

  Buffer<std::uint8_t> storage_;
  std::uint8_t* few_;  // from no_parent on
  Buffer<Node> many_;  // the rest, where a byte is full
};

/// The nodes with children before parents, leaving out those of cycles.
class Peeling {
 public:
  explicit Peeling(std::span<const Node> parents)
      : parents_(parents),
        size_(static_cast<Node>(parents.size())),
        children_(size_),
        order_(size_ + 1) {
    for (std::size_t node = 0; node < parents.size(); ++node) {
      if (node + lookahead < parents.size()) children_.fetch(parents[node + lookahead]);
      children_.add(parents[node]);
    }
    children_.add(no_parent);  // so that it never looks like a leaf
    Node count = 0;
    for (Node node = 0; node < size_; ++node) {
      order_[count] = node;
      count += !children_.any(node);
    }
    count_ = count;
  }

  Buffer<Node> run() && {
    peel(climbers);
    if (size_ - count_ > few) peel_a_copy();
    return std::move(*this).finish();
  }

 private:
  Buffer<Node> finish() && {
    peel(1);
    order_.resize(count_);
    return std::move(order_);
  }

  /// While there are at least this many leaves.
  void peel(Node least) {
    const Node* const parents = parents_.data();
    Node* const order = order_.data();
    Node done = done_;
    Node count = count_;
    for (; count - done >= least; ++done) {
      if (done + 2 * lookahead < count) {
        __builtin_prefetch(parents + order[done + 2 * lookahead]);
        children_.fetch(parents[order[done + lookahead]]);
      }
      const Node above = parents[order[done]];
      order[count] = above;
      // A branch lets the processor run ahead along a path, and elsewhere is hard to predict.
      if (least > 1) {
        count += children_.remove(above);
      } else if (children_.remove(above)) {
        ++count;
      }
    }
    done_ = done;
    count_ = count;
  }

  /// The leaves keep their order in the copy, so the result is that of peeling in place.
  void peel_a_copy() {
    Buffer<Node> nodes(size_ - done_);
    Buffer<Node> parents(nodes.size());
    Buffer<Node> links = buffer_of<Node>(parents_);  // once a node is copied, to its copy
    Node copied = 0;
    const auto copy = [&](Node node) {
      nodes[copied] = node;
      parents[copied] = std::exchange(links[node], copied);
      children_.clear(node);
      children_.fetch(parents[copied]);
      __builtin_prefetch(&links[std::max(parents[copied], 0)], 1);
      return copied++;
    };
    std::array<Node, climbers> at{};
    at.fill(no_parent);
    for (Node k = done_; k < count_; ++k) at[k - done_] = copy(order_[k]);
    Node next = 0;
    for (bool busy = true; std::exchange(busy, false);) {
      for (Node& own : at) {
        while (own < 0 && next < size_) own = children_.any(next++) ? copy(next - 1) : no_parent;
        if (own < 0) continue;
        busy = true;
        const Node above = parents[own];
        const bool fresh = above != no_parent && children_.any(above);
        parents[own] = fresh ? copy(above) : above == no_parent ? no_parent : links[above];
        own = fresh ? parents[own] : no_parent;
      }
    }
    for (const Node own : Peeling(parents).finish()) order_[done_++] = nodes[own];
    count_ = done_;
  }

  std::span<const Node> parents_;
  Node size_;
  Children children_;
  Buffer<Node> order_;
  Node done_ = 0;
  Node count_ = 0;
};

void check_range(std::span<const Node> parents) {
  const auto size = static_cast<Node>(parents.size());
  for (Node node = 0; node < size; ++node) {
    if (parents[node] >= no_parent && parents[node] < size) continue;
    throw InvalidInput(
        Cause::bad_value,
        "the parent of node " + std::to_string(node) + " is not in -1.." + std::to_string(size - 1),
        {node});
  }
}

[[noreturn]] void refuse_cycle(std::span<const Node> parents, std::span<const Node> peeled) {
  std::vector<bool> sound(parents.size());
  for (const Node node : peeled) sound[node] = true;
  const auto start = static_cast<Node>(std::ranges::find(sound, false) - sound.begin());
  std::vector<Node> cycle{start};
  while (parents[cycle.back()] != start) cycle.push_back(parents[cycle.back()]);
  const std::string message = "node " + std::to_string(start) +
                              " is its own ancestor, in a cycle of " + std::to_string(cycle.size());
  throw InvalidInput(Cause::cycle, message, std::move(cycle));
}

}  // namespace

Order order_of(Buffer<Node> parents, Workers workers) {
  const auto size = static_cast<Node>(parents.size());
  std::uint32_t roots = 0;
  std::uint32_t late = 0;
  for (Node node = 0; node < size; ++node) {
    roots += parents[node] == no_parent;
    late += static_cast<std::uint32_t>(parents[node]) + 1 > static_cast<std::uint32_t>(node);
  }
  if (late == 0) return {std::move(parents), {}, roots};

  check_range(parents);
  Buffer<Node> node = Peeling(parents).run();
  if (node.size() < parents.size()) refuse_cycle(parents, node);
  std::reverse(node.begin(), node.end());
  // The caller's array becomes the ranks, so that a node's entry is fetched just once.
  Buffer<Node> above(size);
  workers.blocks(size, [&](std::size_t rank, std::size_t end) {
    for (; rank < end; ++rank) {
      if (rank + lookahead < end) __builtin_prefetch(&parents[node[rank + lookahead]], 1);
      above[rank] = std::exchange(parents[node[rank]], static_cast<Node>(rank));
    }
  });
  workers.blocks(size, [&](std::size_t rank, std::size_t end) {
    for (; rank < end; ++rank) {
      if (above[rank] != no_parent) above[rank] = parents[above[rank]];
    }
  });
  return {std::move(above), std::move(node), roots};
}

}  // namespace prunus::detail

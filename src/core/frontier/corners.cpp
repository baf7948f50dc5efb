// The paper's Listing 3. A node's G is its own line plus its children's F, its F is max(0, G), and
// the answer is the root's G. A trim takes O(log n) besides the breakpoints that it removes, and a
// breakpoint's share of all the merges is O(log n) (Theorem 3).
//
// A trim that adds two breakpoints removes the one at the minimum, so there are never more than n.
#include "core/frontier/corners.hpp"

#include <array>
#include <numeric>

#include "core/frontier/blocks.hpp"
#include "core/frontier/convex.hpp"
#include "core/frontier/ratio_sort.hpp"

namespace prunus::detail {
namespace {

/// Adds up the changes in order, with those of one price as one.
template <class T>
Buffer<Pair<T>> walk(const Pair<T>& start, const Buffer<Pair<T>>& changes,
                     const Buffer<Node>& order) {
  Buffer<Pair<T>> corners(order.size() + 1);
  std::size_t last = 0;
  Pair<T> corner = corners[0] = start;
  Pair<T> previous{1, 0};
  for (std::size_t i = 0; i < order.size() && changes[order[i]].cost > 0; ++i) {
    if (i + lookahead < order.size()) __builtin_prefetch(&changes[order[i + lookahead]]);
    const Pair<T> change = changes[order[i]];
    last += net_at(change, previous) != 0;
    corners[last] = corner += change;
    previous = change;
  }
  corners.resize(last + 1);
  if (corners.size() < corners.capacity() / 2) corners.shrink_to_fit();
  return corners;
}

/// Leaves the root's breakpoints in `functions`, and returns its cheapest plan.
template <class T, class OnTrim>
Pair<T> add_and_trim(const View<T> tree, ConvexFunctions<T>& functions, Ties ties, OnTrim on_trim) {
  using Function = typename ConvexFunctions<T>::Function;
  std::array<Function, max_slots> children{};
  for (Node i = tree.size - 1; i > 0; --i) {
    const std::uint8_t code = tree.slot[i];
    Function f = std::exchange(children[own_slot(code)], Function{});
    functions.add(f, functions.create(tree[i]));
    if (const auto trimmed = functions.trim(f, ties)) on_trim(i, trimmed->cheap, trimmed->dear);
    functions.add(children[sibling_slot(code) - 1], f);
  }
  return children[0].cheapest + tree[0];
}

}  // namespace

template <class T>
Buffer<Pair<T>> nested_corners(const View<T>& tree, Work& work) {
  const Blocks<T> blocks = find_blocks(tree, work);
  return walk(blocks.totals[0], blocks.totals, blocks.order);
}

template <class T>
Buffer<Pair<T>> general_corners(const View<T>& tree, Work& work) {
  Pair<T> cheapest{};
  Buffer<Pair<T>> changes;
  {
    ConvexFunctions<T> functions(tree.size);
    cheapest = add_and_trim(tree, functions, Ties::largest, [](Node, Pair<T>, Pair<T>) {});
    changes = functions.trees().all();
    work.steps += tree.size + functions.trees().steps();
  }
  Buffer<Node> order(changes.size());
  std::iota(order.begin(), order.end(), 0);
  sort_by_falling_ratio(changes, order, work);
  return walk(cheapest, changes, order);
}

template <class T>
Buffer<Cut<T>> find_cuts(const View<T>& tree, Ties ties) {
  Buffer<Cut<T>> cuts;
  cuts.reserve(tree.size);
  ConvexFunctions<T> functions(tree.size);
  add_and_trim(tree, functions, ties, [&](Node i, const Pair<T>& cheap, const Pair<T>& dear) {
    cuts.push_back({dear.cost > 0 ? dear : Pair<T>{-1, 0},
                    cheap.cost < 0 ? Pair<T>{} - cheap : Pair<T>{1, 0}, i});
  });
  return cuts;
}

template Buffer<Pair<std::int64_t>> nested_corners(const View<std::int64_t>&, Work&);
template Buffer<Pair<Int128>> nested_corners(const View<Int128>&, Work&);
template Buffer<Pair<std::int64_t>> general_corners(const View<std::int64_t>&, Work&);
template Buffer<Pair<Int128>> general_corners(const View<Int128>&, Work&);
template Buffer<Cut<std::int64_t>> find_cuts(const View<std::int64_t>&, Ties);
template Buffer<Cut<Int128>> find_cuts(const View<Int128>&, Ties);

}  // namespace prunus::detail

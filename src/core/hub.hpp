// Several optional roots that share a root cost hang from a hub at position 1 (see tree/data.hpp).
// The solvers take it for a node, so they also allow the hub alone, which is no plan. That can only
// win where cost is sought and every root loses; the true answer there is one root, or nothing.
#pragma once

#include <algorithm>

#include "core/frontier/corners.hpp"
#include "core/sweep.hpp"
#include "core/tree/data.hpp"

namespace prunus::detail {

inline bool is_hub_alone(const TreeData& data, const Mask& selected) {
  return data.hub && selected[1] != 0 && std::count(selected.begin(), selected.end(), 1) == 2;
}

/// The best plan at `price` with just one root.
template <class T>
Choice<T> best_single_root(const View<T>& tree, const Pair<T>& price, Ties ties) {
  Choice<T> choice{Mask(tree.size, 1), {}};
  Node best = 0;
  sweep(tree, 2, tree.size, price, ties, [&](Node i, const Pair<T>& block, bool kept) {
    const bool root = tree.parent[i] == 1;
    choice.selected[i] = kept && !root;
    if (root && (best == 0 || net_at(block - choice.totals, price) >= 0)) {
      best = i;
      choice.totals = block;
    }
  });
  choice.selected[best] = 1;
  choice.totals += tree[1];
  clear_orphans(tree.end, choice.selected);
  return choice;
}

template <class T>
Choice<T> nothing(const View<T>& tree) {
  Choice<T> choice{Mask(tree.size, 0), {}};
  choice.selected[0] = 1;
  return choice;
}

/// best_at(), among real plans.
template <class T>
Choice<T> best_plan_at(const TreeData& data, const View<T>& tree, const Pair<T>& price, Ties ties) {
  Choice<T> choice = best_at(tree, price, ties);
  if (!is_hub_alone(data, choice.selected)) return choice;
  choice = best_single_root(tree, price, ties);
  return net_at(choice.totals, price) >= (ties == Ties::largest ? 0 : 1) ? choice : nothing(tree);
}

/// If the hub alone is one of the `corners`, puts in its place those that it hid: each root's own.
/// Says whether it was.
template <class T>
bool replace_hub_corner(const TreeData& data, const View<T>& tree, Buffer<Pair<T>>& corners,
                        Work& work) {
  if (!data.hub) return false;
  const auto corner = std::find(corners.begin(), corners.end(), tree[1]);
  if (corner == corners.end()) return false;
  const Pair<T> inside = corner + 1 == corners.end() ? Pair<T>{-total_limit<T>, 1}
                         : corner == corners.begin() ? highest_price<T>
                                                     : corner[1] - corner[-1];
  if (!is_hub_alone(data, best_at(tree, inside, Ties::largest).selected)) return false;
  corners.erase(corner);
  Buffer<Pair<T>> points = std::exchange(corners, {});
  points.push_back({});
  for (Node root = 2; root < tree.size; root = tree.end[root]) {
    Layout<T> own;
    own.append(no_parent, tree[1] + tree[root]);
    for (Node i = root + 1; i < tree.end[root]; ++i) own.append(tree.parent[i] - root, tree[i]);
    own.finish();
    for (const Pair<T>& point : general_corners(own.view(), work)) points.push_back(point);
  }
  std::sort(points.begin(), points.end(), [](const Pair<T>& a, const Pair<T>& b) {
    return a.cost != b.cost ? a.cost < b.cost : a.profit > b.profit;
  });
  for (const Pair<T>& point : points) {
    if (!corners.empty() && corners.back().cost == point.cost) continue;
    while (corners.size() > 1 &&
           net_at(point - corners.back(), corners.back() - corners.end()[-2]) >= 0) {
      corners.pop_back();
    }
    corners.push_back(point);
  }
  return true;
}

/// Where the hub alone would be best, the best plans do not follow from cuts or from steps.
[[noreturn]] inline void refuse_hub_alone(const std::string& what) {
  throw InvalidInput(Cause::bad_argument,
                     "there can be no " + what +
                         ", since the optional roots share a root cost and at some price all are "
                         "better left out: put a cost on each root instead");
}

}  // namespace prunus::detail

// Disjoint sets of numbers.
#pragma once

#include <numeric>
#include <vector>

#include "prunus/error.hpp"

namespace prunus::detail {

class Sets {
 public:
  explicit Sets(Node size) : leader_(size) { std::iota(leader_.begin(), leader_.end(), 0); }

  /// O(log n) amortised.
  Node find(Node item) {
    while (leader_[item] != item) item = leader_[item] = leader_[leader_[item]];
    return item;
  }
  /// The leader of `into` leads the union. Says whether they were apart.
  bool join(Node item, Node into) {
    item = find(item), into = find(into);
    leader_[item] = into;
    return item != into;
  }

 private:
  std::vector<Node> leader_;
};

}  // namespace prunus::detail

#include "core/optimize/failure.hpp"

#include <cmath>
#include <string>

namespace prunus::detail {

Tree with_failure_weights(const Tree& tree) {
  const Column probabilities = tree.costs();
  std::vector<double> weights = probabilities.to_doubles();
  for (std::size_t node = 0; node < weights.size(); ++node) {
    if (weights[node] > 0 && weights[node] < 0.5) {
      weights[node] = -std::log1p(-weights[node]);
      continue;
    }
    const Number survival = 1 - probabilities[node];
    if (survival.sign() <= 0 || survival > 1) {
      throw InvalidInput(Cause::bad_value,
                         "node " + std::to_string(node) + " has the failure probability " +
                             probabilities[node].to_string() + ", which is not in [0, 1)",
                         {static_cast<Node>(node)});
    }
    weights[node] = -std::log(survival.to_double());
  }
  return Tree::from_parents(tree.parents(), tree.profits(), weights, tree.options())
      .constrained(tree.constraints());
}

}  // namespace prunus::detail

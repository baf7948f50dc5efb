// The pruning path of a decision tree, for prunus.sklearn.
#include "bindings.hpp"
#include "pruning.hpp"

namespace prunus::python {
namespace {

using Integers = Input<std::int64_t>;
using Reals = Input<double>;

Pruning pruning_of(const Integers& left, const Integers& right, const Reals& risks,
                   double divisor) {
  return {span_of(left), span_of(right), span_of(risks), divisor};
}

nb::tuple subtree_parts(Subtree tree) {
  return nb::make_tuple(to_array(std::move(tree.original)), to_array(std::move(tree.left)),
                        to_array(std::move(tree.right)), tree.depth, tree.proved);
}

nb::tuple subtree_of(const Pruning& path, std::size_t index) {
  return subtree_parts(unlocked([&] { return path.subtree(index); }));
}

nb::tuple best_subtree_of(const Pruning& path, std::size_t max_leaves) {
  return subtree_parts(interruptible(
      [&](const auto& interrupted) { return path.best_subtree(max_leaves, interrupted); }));
}

nb::object ordered_pairs_of(const Pruning& path, const Integers& leaves, const Reals& targets,
                            const Reals& weights, const Integers& ranks) {
  const HeldOut samples{span_of(leaves), span_of(targets), span_of(weights)};
  return to_array(unlocked([&] { return path.ordered_pairs(samples, span_of(ranks)); }));
}

nb::object losses_of(const Pruning& path, const Integers& leaves, const Reals& targets,
                     const Reals& weights, const Reals& predictions, Loss loss) {
  const HeldOut samples{span_of(leaves), span_of(targets), span_of(weights)};
  return to_array(unlocked([&] { return path.losses(samples, span_of(predictions), loss); }));
}

}  // namespace

void bind_pruning(nb::module_& module) {
  nb::enum_<Loss>(module, "Loss")
      .value("squared", Loss::squared)
      .value("absolute", Loss::absolute)
      .value("mismatch", Loss::mismatch)
      .value("lookup", Loss::lookup);
  nb::class_<Pruning>(module, "Pruning")
      .def_static("of", pruning_of, Unlocked())
      .def("alphas", [](const Pruning& path) { return to_array(path.alphas()); })
      .def("leaves", [](const Pruning& path) { return to_array(path.leaves()); })
      .def("risks", [](const Pruning& path) { return to_array(path.risks()); })
      .def("subtree", subtree_of)
      .def("best_subtree", best_subtree_of)
      .def("ordered_pairs", ordered_pairs_of)
      .def("losses", losses_of);
}

}  // namespace prunus::python

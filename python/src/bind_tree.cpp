// Building a tree, and reading back what it was made from.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "arrays.hpp"
#include "assemble/integer_ids.hpp"
#include "bindings.hpp"
#include "core/door.hpp"
#include "drawing.hpp"

namespace prunus::python {
namespace {

/// Nothing unless the table is one for assemble::parent_rows.
template <class Parent>
std::optional<Tree> from_ids(const Input<std::int64_t>& ids, bool counted,
                             const Input<Parent>& parents, const Input<std::uint8_t>& missing,
                             const Column& profits, const Column& costs, const Number& root_cost,
                             bool optional_roots) {
  auto rows = assemble::parent_rows(span_of(ids), counted, span_of(parents), span_of(missing));
  if (!rows) return std::nullopt;
  return detail::make_tree(std::move(*rows), profits, costs, {root_cost, optional_roots});
}

/// `ends` has the two ends of each edge in turn. A node has its own numbers and its edge's.
Tree from_edges(const Input<Node>& ends, const std::vector<Node>& roots, const Column& profits,
                const Column& edge_costs, const std::optional<Column>& edge_profits,
                const std::optional<Column>& node_costs, const Number& root_cost,
                bool optional_roots) {
  const std::vector<Edge> edges = edges_of(ends);
  const TreeOptions options{root_cost, optional_roots};
  if (!edge_profits && !node_costs) {
    return Tree::from_edges(edges, roots, profits, edge_costs, options);
  }
  const detail::Orientation forest = detail::orient(profits.size(), edges, roots);
  const Column costs = detail::gather(edge_costs, forest.edge);
  return Tree::from_parents(
      forest.parent,
      edge_profits ? detail::add(detail::gather(*edge_profits, forest.edge), profits) : profits,
      node_costs ? detail::add(costs, *node_costs) : costs, options);
}

}  // namespace

std::vector<Edge> edges_of(const Input<Node>& ends) {
  std::vector<Edge> edges(ends.size() / 2);
  for (std::size_t e = 0; e < edges.size(); ++e) {
    edges[e] = {ends.data()[2 * e], ends.data()[2 * e + 1]};
  }
  return edges;
}

nb::tuple lists_of(const Constraints& constraints) {
  return nb::make_tuple(constraints.required, constraints.forbidden, constraints.existing);
}

void bind_tree(nb::module_& module) {
  using Nodes = std::vector<Node>;
  module.def("count_up",
             [](const Input<std::int64_t>& ids) { return assemble::count_up(span_of(ids)); });
  nb::class_<Tree>(module, "Tree")
      .def_static("from_parents", from_parents, Unlocked())
      .def_static("from_plain", from_plain)
      .def_static("from_integer_parents", from_ids<std::int64_t>, Unlocked())
      .def_static("from_float_parents", from_ids<double>, Unlocked())
      .def_static("from_edges", from_edges, Unlocked())
      .def(
          "constrained",
          [](const Tree& tree, Nodes required, Nodes forbidden, Nodes existing) {
            return tree.constrained(
                {std::move(required), std::move(forbidden), std::move(existing)});
          },
          Unlocked())
      .def("__len__", &Tree::size)
      .def("exact", &Tree::exact)
      .def("parents", [](const Tree& tree) { return to_array(tree.parents()); })
      .def("profits", &Tree::profits)
      .def("costs", &Tree::costs)
      .def("root_cost", [](const Tree& tree) { return tree.options().root_cost; })
      .def("optional_roots", [](const Tree& tree) { return tree.options().optional_roots; })
      .def("constraints", [](const Tree& tree) { return lists_of(tree.constraints()); })
      .def("drawing", [](const Tree& tree) { return to_array(drawing(tree.parents())); });
}

}  // namespace prunus::python

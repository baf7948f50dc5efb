// Building a tree, and reading back what it was made from.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>

#include "assemble/integer_ids.hpp"
#include "bindings.hpp"
#include "core/door.hpp"
#include "drawing.hpp"

namespace prunus::python {
namespace {

/// With -1 for a node that is its own parent. Nothing if one is out of range.
template <class Integer>
std::optional<detail::Buffer<Node>> parents_of(std::span<const Integer> given) {
  if (given.size() > max_nodes) return std::nullopt;
  detail::Buffer<Node> parents(given.size());
  const auto size = static_cast<std::uint32_t>(given.size());
  std::uint32_t outside = 0;
  for (std::uint32_t node = 0; node < size; ++node) {
    const std::uint64_t next = static_cast<std::uint64_t>(given[node]) + 1;
    const auto low = static_cast<std::uint32_t>(next);
    outside |= static_cast<std::uint32_t>(next >> 32) | (low > size);
    parents[node] = static_cast<Node>(low == node + 1 ? 0 - 1U : low - 1);
  }
  return outside == 0 ? std::optional(std::move(parents)) : std::nullopt;
}

Tree from_parents(const Input<Node>& parents, const Column& profits, const Column& costs,
                  const Number& root_cost, bool optional_roots) {
  const TreeOptions options{root_cost, optional_roots};
  auto own = parents_of(span_of(parents));
  return own ? detail::make_tree(std::move(*own), profits, costs, options)
             : Tree::from_parents(span_of(parents), profits, costs, options);
}

/// The memory of a packed array of one dimension, in far less time than an nb::ndarray takes.
class PlainArray {
 public:
  explicit PlainArray(nb::handle array)
      : held_(PyObject_GetBuffer(array.ptr(), &view_, PyBUF_FORMAT | PyBUF_ND) == 0) {
    if (!held_) PyErr_Clear();
  }
  PlainArray(const PlainArray&) = delete;
  PlainArray& operator=(const PlainArray&) = delete;
  ~PlainArray() {
    if (held_) PyBuffer_Release(&view_);
  }

  /// Empty unless that is the type of its values.
  template <class T>
  std::span<const T> as() const {
    const std::string_view codes = std::is_integral_v<T> ? "ilq" : "d";
    if (!held_ || view_.ndim != 1 || view_.itemsize != sizeof(T) ||
        codes.find(view_.format) == std::string_view::npos ||
        reinterpret_cast<std::uintptr_t>(view_.buf) % alignof(T) != 0) {
      return {};
    }
    return {static_cast<const T*>(view_.buf), static_cast<std::size_t>(view_.shape[0])};
  }

 private:
  Py_buffer view_{};
  bool held_;
};

/// With its kind: 0 for integers, 1 for whole floats, 2 for others. From 2^53 on, every float is
/// whole, whatever it was meant to be.
std::pair<Column, int> column_and_kind(const PlainArray& array) {
  const std::span<const double> reals = array.as<double>();
  if (reals.empty()) return {array.as<std::int64_t>(), 0};
  const auto is_whole = [](double x) {
    return std::abs(x) < 0x1p53 && static_cast<double>(static_cast<std::int64_t>(x)) == x;
  };
  return {reals, std::ranges::all_of(reals, is_whole) ? 1 : 2};
}

/// The usual arrays in one call, as (tree, its profits' kind, its costs'). Nothing for any others,
/// or for a fault: the package then takes its longer way, which names that.
std::optional<std::tuple<Tree, int, int>> from_plain(nb::handle parent, nb::handle profit,
                                                     nb::handle cost, std::int64_t root_cost) {
  const PlainArray arrays[] = {PlainArray(parent), PlainArray(profit), PlainArray(cost)};
  const Release release;
  const std::span<const Node> narrow = arrays[0].as<Node>();
  auto parents = narrow.empty() ? parents_of(arrays[0].as<std::int64_t>()) : parents_of(narrow);
  if (!parents) return std::nullopt;
  try {
    const auto [profits, profit_kind] = column_and_kind(arrays[1]);
    const auto [costs, cost_kind] = column_and_kind(arrays[2]);
    const Tree tree = detail::make_tree(std::move(*parents), profits, costs, {root_cost});
    if (tree.exact()) return std::tuple(tree, profit_kind, cost_kind);
  } catch (const InvalidInput&) {
    return std::nullopt;
  }
  return std::nullopt;
}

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

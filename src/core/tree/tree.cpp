#include "prunus/tree.hpp"

#include "core/tree/data.hpp"
#include "core/tree/orient.hpp"

namespace prunus {

using namespace detail;

namespace {

/// A column of the tree as the caller gave it, narrow if it can be.
Column by_node(const Column& column, const Order& order) {
  const ColumnData& data = Access::data(column);
  return std::visit(
      [&](const auto& integers) {
        return make_column(order.by_node(integers), data.unit, data.rounding);
      },
      data.integers);
}

}  // namespace

Tree Tree::build(std::span<const Node> parents, const Column& profits, const Column& costs,
                 const TreeOptions& options) {
  return make_tree(buffer_of<Node>(parents), profits, costs, options);
}

Tree Tree::from_edges(std::span<const Edge> edges, const std::vector<Node>& roots,
                      const Column& profits, const Column& costs, const TreeOptions& options) {
  check_length("costs", costs.size(), edges.size(), "edges");
  Orientation forest = orient(profits.size(), edges, roots);
  return make_tree(std::move(forest.parent), profits, gather(costs, forest.edge), options);
}

Tree Tree::constrained(const Constraints& constraints) const {
  Constraints all = data_->constraints;
  bool changed = false;
  for (const auto list :
       {&Constraints::required, &Constraints::forbidden, &Constraints::existing}) {
    for (const Node node : constraints.*list) {
      check_node(node, size());
      (all.*list).push_back(node);
      changed = true;
    }
  }
  return changed ? constrain(data_->source.value_or(*this), std::move(all)) : *this;
}

std::size_t Tree::size() const { return data_->size(); }

bool Tree::exact() const {
  return data_->given->profits.rounding().sign() == 0 && data_->given->costs.rounding().sign() == 0;
}

std::vector<Node> Tree::parents() const {
  const auto& [above, node, roots] = data_->given->order;
  std::vector<Node> parents(above.begin(), above.end());
  for (std::size_t rank = 0; rank < node.size(); ++rank) {
    parents[node[rank]] = above[rank] == no_parent ? no_parent : node[above[rank]];
  }
  return parents;
}

Column Tree::profits() const { return by_node(data_->given->profits, data_->given->order); }

Column Tree::costs() const { return by_node(data_->given->costs, data_->given->order); }

const TreeOptions& Tree::options() const { return data_->options; }

const Constraints& Tree::constraints() const { return data_->constraints; }

namespace detail {

void check_length(const char* what, std::size_t length, std::size_t expected, const char* of) {
  if (length == expected) return;
  throw InvalidInput(Cause::bad_argument, "there are " + std::to_string(length) + " " + what +
                                              " for " + std::to_string(expected) + " " + of);
}

void check_node(Node node, std::size_t size) {
  if (node >= 0 && static_cast<std::size_t>(node) < size) return;
  throw InvalidInput(Cause::bad_argument,
                     "there is no node " + std::to_string(node) + " among " + std::to_string(size));
}

void refuse_negative_costs(const Tree& tree, const std::string& quantity, const std::string& need) {
  const TreeData& data = Access::data(tree);
  if (!data.negative_cost) return;
  std::vector<bool> existing(tree.size());
  for (const Node node : data.constraints.existing) existing[node] = true;
  // What every plan has counts only as a total.
  const Node first_counted =
      std::visit([](const auto& layout) { return layout.cost[0] < 0 ? 0 : 1; }, data.layout());
  const Buffer<Node>& position = data.position();
  const std::vector<double> costs = tree.costs().scaled(1 / data.scale.cost_unit).to_doubles();
  for (Node node = 0; node < static_cast<Node>(costs.size()); ++node) {
    if (costs[node] < 0 && position[node] >= first_counted && !existing[node]) {
      throw InvalidInput(
          Cause::bad_value,
          "node " + std::to_string(node) + " has a negative " + quantity + ", but " + need, {node});
    }
  }
  throw InvalidInput(Cause::bad_argument, "the root cost is negative, but " + need);
}

}  // namespace detail
}  // namespace prunus

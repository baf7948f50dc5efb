#include "prunus/tree.hpp"

#include <algorithm>
#include <array>

#include "core/tree/data.hpp"
#include "core/tree/orient.hpp"
#include "core/tree/preorder.hpp"

namespace prunus {

using namespace detail;

namespace {

/// The costs on a scale that can also hold the root cost, and the root cost on that scale. Any
/// value past the nodes' own is to be ignored.
std::pair<Column, Int128> with_root_cost(const Column& costs, const Number& root_cost) {
  const ColumnData& data = Access::data(costs);
  const Number units = root_cost / data.unit;
  const BigInt whole = detail::floor(units);
  if (Access::fraction(whole) == units && abs(whole) + data.magnitude < total_limit<Int128>) {
    return {costs, whole.small()};
  }
  const Column both = concatenate(std::array{costs, Column{root_cost}});
  return {both, detail::floor(both[costs.size()] / Access::data(both).unit).small()};
}

template <class T>
Buffer<T> by_position(const ColumnData& column, const Buffer<Node>& position, Node stem) {
  Buffer<T> values(position.size() + stem);
  std::fill_n(values.begin(), stem, 0);
  std::visit(
      [&](const auto& integers) {
        for (std::size_t node = 0; node < position.size(); ++node) {
          if (node + lookahead < position.size())
            __builtin_prefetch(&values[position[node + lookahead]], 1);
          values[position[node]] = static_cast<T>(integers[node]);
        }
      },
      column.integers);
  return values;
}

template <class T>
void lay_out(TreeData& data, Buffer<Node> parent, const ColumnData& profits,
             const ColumnData& costs, RunTasks run) {
  const auto stem = static_cast<Node>(parent.size() - data.position.size());
  Layout<T> layout{std::move(parent), {}, {}, {}, {}};
  run(3, [&](std::size_t task) {
    if (task == 0) layout.profit = by_position<T>(profits, data.position, stem);
    if (task == 1) layout.cost = by_position<T>(costs, data.position, stem);
    if (task == 2) layout.finish();
  });
  layout.cost[data.root_cost_position()] += static_cast<T>(data.root_cost);
  data.negative_cost = any_negative(layout.cost);
  data.layout = std::move(layout);
}

}  // namespace

Tree detail::make_tree(std::span<const Node> parents, const Column& profits, const Column& costs,
                       const TreeOptions& options, RunTasks run) {
  if (parents.empty() || parents.size() > max_nodes) {
    throw InvalidInput(Cause::bad_argument,
                       "a tree has from 1 to " + std::to_string(max_nodes) + " nodes");
  }
  check_length("profits", profits.size(), parents.size(), "nodes");
  check_length("costs", costs.size(), parents.size(), "nodes");
  const bool several = count_roots(parents) > 1;

  TreeData data;
  data.options = options;
  data.hub = several && options.optional_roots && options.root_cost.sign() != 0;
  if (data.hub && options.root_cost.sign() < 0) {
    throw InvalidInput(Cause::bad_argument, "several optional roots cannot share a negative cost");
  }
  const Node stem = (several || options.optional_roots) + data.hub;
  data.nodes_in_root = stem == 0;
  Preorder order = preorder(parents, stem);
  data.position = std::move(order.position);

  const auto [scaled_costs, root_cost] = with_root_cost(costs, options.root_cost);
  const ColumnData& profit = Access::data(profits);
  const ColumnData& cost = Access::data(scaled_costs);
  data.root_cost = root_cost;
  data.scale = {profit.unit, cost.unit};
  data.profit_rounding = profit.rounding;
  data.cost_rounding = cost.rounding;
  data.magnitude = {profit.magnitude, cost.magnitude};
  if (scaled_costs.size() == costs.size()) data.magnitude.cost += magnitude_of(root_cost);
  if (std::max(data.magnitude.profit, data.magnitude.cost) < total_limit<std::int64_t>) {
    lay_out<std::int64_t>(data, std::move(order.parent), profit, cost, run);
  } else {
    lay_out<Int128>(data, std::move(order.parent), profit, cost, run);
  }
  const Tree tree = Access::wrap<Tree>(std::move(data));
  return several && !options.optional_roots ? constrain(tree, {}) : tree;
}

Tree Tree::build(std::span<const Node> parents, const Column& profits, const Column& costs,
                 const TreeOptions& options) {
  return make_tree(parents, profits, costs, options, [](std::size_t count, const Task& task) {
    for (std::size_t i = 0; i < count; ++i) task(i);
  });
}

Tree Tree::from_edges(std::span<const Edge> edges, const std::vector<Node>& roots,
                      const Column& profits, const Column& costs, const TreeOptions& options) {
  check_length("costs", costs.size(), edges.size(), "edges");
  const Orientation forest = orient(profits.size(), edges, roots);
  return build(forest.parent, profits, gather(costs, forest.edge), options);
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

std::size_t Tree::size() const { return data_->position.size(); }

bool Tree::exact() const {
  return data_->profit_rounding.sign() == 0 && data_->cost_rounding.sign() == 0;
}

std::vector<Node> Tree::parents() const {
  const TreeData& data = data_->unmerged();
  const Buffer<Node> node_at = data.nodes_by_position();
  const Node* above =
      std::visit([](const auto& layout) { return layout.parent.data(); }, data.layout);
  std::vector<Node> parents(size());
  for (std::size_t node = 0; node < parents.size(); ++node) {
    parents[node] = data.position[node] == 0 ? no_parent : node_at[above[data.position[node]]];
  }
  return parents;
}

Column Tree::profits() const {
  const TreeData& data = data_->unmerged();
  return std::visit(
      [&]<class T>(const Layout<T>& layout) {
        Buffer<T> values(size());
        for (std::size_t i = 0; i < size(); ++i) values[i] = layout.profit[data.position[i]];
        return make_column(std::move(values), data.scale.profit_unit, data.profit_rounding);
      },
      data.layout);
}

Column Tree::costs() const {
  const TreeData& data = data_->unmerged();
  return std::visit(
      [&]<class T>(const Layout<T>& layout) {
        Buffer<T> values(size());
        for (std::size_t i = 0; i < size(); ++i) {
          values[i] = data.own_weight(layout.view(), data.position[i]).cost;
        }
        return make_column(std::move(values), data.scale.cost_unit, data.cost_rounding);
      },
      data.layout);
}

const TreeOptions& Tree::options() const { return data_->options; }

const Constraints& Tree::constraints() const { return data_->constraints; }

namespace detail {

Buffer<Node> TreeData::nodes_by_position() const {
  Buffer<Node> node_at(std::visit([](const auto& held) { return held.parent.size(); }, layout), -1);
  for (std::size_t node = 0; node < position.size(); ++node) {
    if (position[node] >= 0) node_at[position[node]] = static_cast<Node>(node);
  }
  return node_at;
}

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
      std::visit([](const auto& layout) { return layout.cost[0] < 0 ? 0 : 1; }, data.layout);
  const std::vector<double> costs = tree.costs().scaled(1 / data.scale.cost_unit).to_doubles();
  for (Node node = 0; node < static_cast<Node>(costs.size()); ++node) {
    if (costs[node] < 0 && data.position[node] >= first_counted && !existing[node]) {
      throw InvalidInput(
          Cause::bad_value,
          "node " + std::to_string(node) + " has a negative " + quantity + ", but " + need, {node});
    }
  }
  throw InvalidInput(Cause::bad_argument, "the root cost is negative, but " + need);
}

}  // namespace detail
}  // namespace prunus

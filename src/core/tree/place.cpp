// From what a tree was made of to its layout in preorder.
#include "core/tree/data.hpp"
#include "core/tree/preorder.hpp"

namespace prunus::detail {
namespace {

template <class T>
Buffer<T> by_position(const Column& column, const Buffer<Node>& position, Node stem) {
  const auto& integers = std::get<Buffer<T>>(Access::data(column).integers);
  Buffer<T> values(position.size() + stem);
  std::fill_n(values.begin(), stem, 0);
  for (std::size_t rank = 0; rank < position.size(); ++rank) {
    if (rank + lookahead < position.size())
      __builtin_prefetch(&values[position[rank + lookahead]], 1);
    values[position[rank]] = integers[rank];
  }
  return values;
}

template <class T>
Placement lay_out(const TreeData& data, Workers workers) {
  const Given& given = *data.given;
  const Node stem = (given.order.roots > 1 || data.options.optional_roots) + data.hub;
  Preorder order = preorder(given.order.parent, stem);
  Layout<T> layout{std::move(order.parent), {}, {}, {}, {}};
  (order.position.size() > block_size ? workers : Workers{}).run(3, [&](std::size_t task) {
    if (task == 0) layout.profit = by_position<T>(given.profits, order.position, stem);
    if (task == 1) layout.cost = by_position<T>(given.costs, order.position, stem);
    if (task == 2) layout.finish();
  });
  layout.cost[data.root_cost_position()] += static_cast<T>(data.root_cost);
  return {std::move(layout), given.order.by_node(std::move(order.position))};
}

}  // namespace

Placement place(const TreeData& data, Workers workers) {
  const bool narrow = Access::data(data.given->costs).integers.index() == 0;
  return narrow ? lay_out<std::int64_t>(data, workers) : lay_out<Int128>(data, workers);
}

const Placement& LazyPlacement::get() const {
  const std::scoped_lock lock(mutex_);
  if (!made_) made_ = make_();
  return *made_;
}

Buffer<Node> TreeData::nodes_by_position() const {
  const auto& [held, at] = placement->get();
  Buffer<Node> node_at(std::visit([](const auto& own) { return own.parent.size(); }, held), -1);
  for (std::size_t node = 0; node < at.size(); ++node) {
    if (at[node] >= 0) node_at[at[node]] = static_cast<Node>(node);
  }
  return node_at;
}

}  // namespace prunus::detail

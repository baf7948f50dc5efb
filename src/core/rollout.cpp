// The steps are the blocks of frontier/blocks.hpp, and within a step the nodes are in preorder.
#include "prunus/rollout.hpp"

#include <limits>
#include <numeric>

#include "core/frontier/blocks.hpp"
#include "core/hub.hpp"

namespace prunus {

using namespace detail;

struct detail::RolloutData {
  Scale scale;
  Buffer<Pair<Int128>> steps;
  Buffer<Node> first;  // each step's first place in `order`, and then the end
  Buffer<Node> order;
  Buffer<Node> step_of;
  Buffer<Pair<Int128>> totals;  // by place
};

namespace {

template <class T>
Pair<Int128> widened(const Pair<T>& pair) {
  return {pair.profit, pair.cost};
}

/// Fills in `steps` and `step_of`.
template <class T>
void find_steps(const TreeData& tree, const View<T>& view, RolloutData& data) {
  Work work;
  const Blocks<T> blocks = find_blocks(view, work);
  if (tree.hub) {
    Node root = 2;
    while (root < view.size && blocks.merged[root] == 0) root = view.end[root];
    if (root == view.size) refuse_hub_alone("rollout");
  }
  Buffer<Node> step_at(view.size, 0);
  data.steps.resize(blocks.order.size() + 1);
  data.steps[0] = widened(blocks.totals[0]);
  Node step = 0;
  for (const Node head : blocks.order) {
    step_at[head] = ++step;
    data.steps[step] = widened(blocks.totals[head]);
  }
  for (Node i = 1; i < view.size; ++i)
    step_at[i] = step_at[pick(blocks.merged[i] != 0, view.parent[i], i)];
  data.step_of.resize(tree.size());
  std::ranges::transform(tree.position(), data.step_of.begin(),
                         [&](Node at) { return at < 0 ? -1 : step_at[at]; });
}

/// Fills in the rest, from the tree in which every node still has a position of its own.
template <class T>
void list_nodes(const TreeData& tree, const View<T>& unmerged, RolloutData& data) {
  data.first.assign(data.steps.size() + 1, 0);
  for (const Node step : data.step_of) data.first[step + 1] += step >= 0;
  std::partial_sum(data.first.begin(), data.first.end(), data.first.begin());
  data.order.resize(data.first.back());
  data.totals.resize(data.first.back());

  std::vector<bool> existing(data.step_of.size());
  for (const Node node : tree.constraints.existing) existing[node] = true;
  const TreeData& source = tree.unmerged();
  const Buffer<Node> node_at = source.nodes_by_position();
  // In short loops, so that the trips to memory of each overlap.
  Buffer<Node> place(unmerged.size);
  std::ranges::transform(node_at, place.begin(),
                         [&](Node node) { return node < 0 ? -1 : data.step_of[node]; });
  Buffer<Node> next = buffer_of<Node>(data.first);
  for (Node& own : place) own = own < 0 ? -1 : next[own]++;
  for (Node at = 0; at < unmerged.size; ++at) {
    if (at + lookahead < unmerged.size && place[at + lookahead] >= 0) {
      __builtin_prefetch(&data.order[place[at + lookahead]], 1);
      __builtin_prefetch(&data.totals[place[at + lookahead]], 1);
    }
    if (place[at] < 0) continue;
    data.order[place[at]] = node_at[at];
    const bool exists = !tree.constraints.existing.empty() && existing[node_at[at]];
    data.totals[place[at]] = exists ? Pair<Int128>{} : widened(source.own_weight(unmerged, at));
  }
  if (!data.totals.empty()) data.totals[0].cost += source.root_cost;
  std::partial_sum(data.totals.begin(), data.totals.end(), data.totals.begin());
}

}  // namespace

List<Step> Rollout::steps() const {
  return {data_->steps.size(), [data = data_](std::size_t index) {
            const Pair<Int128>& step = data->steps[index];
            const bool priced = index > 0 && step.cost > 0;
            return Step{data->scale.profit(step.profit), data->scale.cost(step.cost),
                        priced ? std::optional(data->scale.ratio(step)) : std::nullopt,
                        static_cast<std::size_t>(data->first[index + 1] - data->first[index])};
          }};
}

std::vector<double> Rollout::break_evens() const {
  const Approximation times_unit(data_->scale.profit_unit / data_->scale.cost_unit);
  std::vector<double> prices(data_->steps.size(), std::numeric_limits<double>::infinity());
  for (std::size_t i = 1; i < prices.size(); ++i) {
    prices[i] = data_->steps[i].cost > 0 ? times_unit(data_->steps[i]) : -prices[i];
  }
  return prices;
}

std::span<const Node> Rollout::order() const { return data_->order; }

std::span<const std::int32_t> Rollout::step_of() const { return data_->step_of; }

List<Corner> Rollout::totals() const {
  return {data_->totals.size(), [data = data_](std::size_t place) {
            const auto [profit, cost] = data->totals[place];
            return Corner{data->scale.profit(profit), data->scale.cost(cost)};
          }};
}

Rollout rollout(const Tree& tree) {
  refuse_negative_costs(tree, "cost", "a rollout needs costs of 0 or more");
  const TreeData& from = Access::data(tree);
  RolloutData data;
  data.scale = from.scale;
  std::visit([&](const auto& layout) { find_steps(from, layout.view(), data); }, from.layout());
  std::visit([&](const auto& layout) { list_nodes(from, layout.view(), data); },
             from.unmerged().layout());
  return Access::wrap<Rollout>(std::move(data));
}

}  // namespace prunus

#include "prunus/plan.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "core/tree/data.hpp"

namespace prunus {

using namespace detail;

namespace {

template <class T>
Choice<T> choice_of(const TreeData& data, const View<T>& view,
                    std::span<const std::uint8_t> selected) {
  Choice<T> choice{Mask(view.size, 0), {}};
  choice.selected[0] = 1;
  for (std::size_t node = 0; node < selected.size(); ++node) {
    const Node at = data.position[node];
    if (selected[node] == 0) {
      if (at == 0) throw_no_plan(node, " must be in every plan, but is missing");
    } else {
      if (at < 0) throw_no_plan(node, " is forbidden, or lies below a forbidden node");
      choice.selected[at] = 1;
      if (data.hub) choice.selected[1] = 1;
    }
  }
  for (std::size_t node = 0; node < selected.size(); ++node) {
    const Node at = data.position[node];
    if (selected[node] != 0 && at > 0 && choice.selected[view.parent[at]] == 0) {
      throw_no_plan(node, " is in the plan, but its parent is not");
    }
  }
  for (Node i = 0; i < view.size; ++i) {
    if (choice.selected[i] != 0) choice.totals += view[i];
  }
  return choice;
}

}  // namespace

void detail::throw_no_plan(std::size_t node, const char* fault) {
  throw NoAnswer(Cause::infeasible, "node " + std::to_string(node) + fault,
                 {static_cast<Node>(node)});
}

bool Plan::contains(Node node) const {
  check_node(node, data_->size);
  const Node at = Access::data(data_->tree).position[node];
  return at >= 0 && data_->selected[at] != 0;
}

std::vector<std::uint8_t> Plan::selected() const {
  const Buffer<Node>& position = Access::data(data_->tree).position;
  const std::uint8_t* const mask = data_->selected.data();
  std::vector<std::uint8_t> result(data_->size);
  std::transform(position.begin(), position.begin() + data_->size, result.begin(),
                 [mask](Node at) { return at >= 0 ? mask[at] : 0; });
  return result;
}

Plan everything(const Tree& tree) {
  return with_view(tree, Sense::maximize, [&]<class T>(const View<T>& view, const Scale& scale) {
    return make_plan(tree, scale, Choice<T>{Mask(view.size, 1), view.total()});
  });
}

Plan plan_of(const Tree& tree, std::span<const std::uint8_t> selected) {
  if (selected.size() != tree.size()) {
    throw InvalidInput(Cause::bad_argument, "a plan needs one entry for each node");
  }
  return with_view(tree, Sense::maximize, [&](const auto& view, const Scale& scale) {
    return make_plan(tree, scale, choice_of(Access::data(tree), view, selected));
  });
}

Plan detail::make_plan(const Tree& tree, Mask selected, Number profit, Number cost) {
  const TreeData& data = Access::data(tree);
  const std::size_t first = data.hub ? 2 : 1;
  const auto others = std::accumulate(selected.begin() + first, selected.end(), std::uint32_t{0});
  Plan plan = Access::wrap<Plan>(PlanData{tree, std::move(selected), tree.size()});
  plan.profit = std::move(profit);
  plan.cost = std::move(cost);
  plan.nodes = data.nodes_in_root + others;
  return plan;
}

}  // namespace prunus

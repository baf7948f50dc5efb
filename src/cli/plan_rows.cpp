#include "cli/plan_rows.hpp"

#include <algorithm>

namespace prunus::cli {
namespace {

io::Value flag(bool value) { return std::int64_t{value}; }

io::RowColumns selected_column(std::function<bool(Node)> selected) {
  return {{"selected"},
          [selected = std::move(selected)](Node row, io::Values& values) {
            io::put(values, std::int64_t{selected(row)});
          },
          {flag(false)}};
}

void add_existing_column(io::RowColumns& columns, std::vector<bool> existing) {
  columns.absent.resize(columns.names.size());
  columns.absent.push_back(flag(false));
  columns.names.emplace_back("existing");
  columns.fill = [others = std::move(columns.fill), existing = std::move(existing)](
                     Node row, io::Values& values) {
    others(row, values);
    values.push_back(flag(existing[row]));
  };
}

/// The edge is built from the end that the plan has, or it joins two that it has.
io::LoneEdge lone_edge(const NetworkPlan& plan, Node edge, Edge ends) {
  if (plan.contains(ends.from) == plan.contains(ends.to)) return {edge, no_parent};
  return {edge, plan.contains(ends.from) ? ends.from : ends.to};
}

/// Calls visit(edge) for each edge of the plan that serves none of its nodes.
template <class Visit>
void for_lone_edges(const NetworkPlan& plan, const Visit& visit) {
  std::vector<std::uint8_t> built = plan.edges();
  const std::span<const Node> serving = plan.route().edges();
  for (Node node = 0; node < static_cast<Node>(serving.size()); ++node) {
    if (serving[node] >= 0 && plan.contains(node)) built[serving[node]] = 0;
  }
  for (Node edge = 0; edge < static_cast<Node>(built.size()); ++edge) {
    if (built[edge] != 0) visit(edge);
  }
}

void fill_with_plan(io::PlanPart& part, const std::optional<NetworkPlan>& plan) {
  if (plan) {
    for_lone_edges(*plan, [&](Node edge) {
      part.add_lone_edge(lone_edge(*plan, edge, part.area().edges[edge]));
    });
  }
  part.columns =
      selected_column([plan, nodes = static_cast<Node>(part.area().ids.size())](Node row) {
        return row >= nodes || (plan && plan->contains(row));
      });
}

/// `columns` are for the nodes of the route's tree, of which those in its order get a row.
void fill_with_order(io::PlanPart& part, const Route& route, io::RowColumns columns) {
  const auto nodes = static_cast<Node>(part.area().ids.size());
  const std::vector<Node> above = route.tree().parents();
  std::vector<Node> stand_ins;  // for each lone edge, the node of the tree that has its results
  for (Node& node : columns.order) {
    if (node < nodes) continue;
    stand_ins.push_back(node);
    node = part.add_lone_edge({route.tree_edges()[node], above[node] < nodes ? above[node] : -1});
  }
  const NetworkPlan all = plan_along(route, everything(route.tree()));
  for_lone_edges(all, [&](Node edge) {
    if (part.row_of_edge(edge) >= nodes) return;
    stand_ins.push_back(part.area().edges[edge].to);  // every plan has it, with both its ends
    part.add_lone_edge({edge, no_parent});
  });
  columns.fetch = nullptr;
  columns.fill = [of_tree = std::move(columns.fill), stand_ins, nodes](Node row,
                                                                       io::Values& values) {
    of_tree(row < nodes ? row : stand_ins[row - nodes], values);
  };
  part.columns = std::move(columns);
}

std::vector<bool> existing_rows(const io::PlanPart& part, const Solved& solved) {
  std::vector<bool> existing(part.size(), false);
  const Constraints& nodes =
      solved.network ? solved.network->constraints() : solved.tree.constraints();
  for (const Node node : nodes.existing) existing[node] = true;
  if (!solved.network) return existing;
  for (const Node edge : solved.network->edge_constraints().existing) {
    if (part.row_of_edge(edge) >= 0) existing[part.row_of_edge(edge)] = true;
  }
  return existing;
}

/// Where the user's own columns do not show what a plan pays.
void add_charges(io::PlanPart& part, const Solved& solved, const io::InputOptions& input) {
  const io::Area& area = part.area();
  const bool priced = input.line_rate != 1 || input.cost_scale != 1 || input.connection_fee ||
                      !input.roots_file.empty() || !input.constraint.empty();
  if (area.map_metric == nullptr && !priced) return;
  const auto selected = [plan = solved.answer.plan, nodes = static_cast<Node>(area.ids.size())](
                            Node row) { return !plan || row >= nodes || plan->contains(row); };
  part.add_charges(area.edge_lengths.has_value(), input.tree.root_cost, selected);
}

}  // namespace

io::PlanPart plan_rows(const Solved& solved, const Settings& settings) {
  const Answer& answer = solved.answer;
  io::PlanPart part =
      answer.route ? io::PlanPart(*solved.area, *answer.route) : io::PlanPart(*solved.area);
  if (answer.route && answer.node_columns) {
    fill_with_order(part, *answer.route, answer.node_columns());
  } else if (answer.route) {
    fill_with_plan(part, answer.routed);
  } else if (answer.node_columns) {
    part.columns = answer.node_columns();
  } else {
    part.columns =
        selected_column([plan = answer.plan](Node node) { return plan && plan->contains(node); });
  }
  if (!settings.input.constraint.empty())
    add_existing_column(part.columns, existing_rows(part, solved));
  add_charges(part, solved, settings.input);
  return part;
}

}  // namespace prunus::cli

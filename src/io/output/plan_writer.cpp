#include "io/output/plan_writer.hpp"

#include <algorithm>

namespace prunus::io {

PlanPart::PlanPart(const Area& area)
    : area_(&area), parents_(area.orientation->parent), serving_(area.orientation->edge) {}

PlanPart::PlanPart(const Area& area, const Route& route)
    : area_(&area),
      route_(&route),
      parents_(route.parents()),
      serving_(route.edges()),
      lone_rows_(area.edges.size(), -1),
      names_(std::make_shared<const EdgeNames>(area)) {}

Node PlanPart::add_lone_edge(LoneEdge lone) {
  lone_.push_back(lone);
  return lone_rows_[lone.edge] = static_cast<Node>(size() - 1);
}

Node PlanPart::parent(Node row) const {
  if (is_lone(row)) return lone_[row - area_->ids.size()].from;
  return is_reached(row) ? parents_[row] : no_parent;
}

Node PlanPart::record(Node row) const {
  if (!area_->has_edges()) return row;
  if (is_lone(row)) return lone_[row - area_->ids.size()].edge;
  const Node edge = is_reached(row) ? serving_[row] : -1;
  return edge >= 0 && has_route() && lone_rows_[edge] >= 0 ? -1 : edge;
}

void PlanPart::add_charges(bool with_lengths, const Number& root_cost,
                           std::function<bool(Node)> selected) {
  columns.absent.resize(columns.names.size());
  if (with_lengths) columns.names.emplace_back("built_length");
  columns.names.emplace_back("charged_cost");
  bill_ = std::make_shared<const Bill>(*area_, route_);
  with_lengths_ = with_lengths;
  selected_ = std::move(selected);
  root_cost_ = root_cost;
  for (Node node = 0; first_root_ < 0 && is_reached(node); ++node) {
    if (parents_[node] == no_parent && selected_(node)) first_root_ = node;
  }
}

Number PlanPart::node_charge(Node node) const {
  return node < 0 ? Number()
                  : bill_->node_charge(node) + (node == first_root_ ? root_cost_ : Number());
}

bool PlanPart::pays_for_node(Node row) const {
  return bill_ && is_selected(row) && node_charge(node(row)) != 0;
}

void PlanPart::fill(Node row, Node edge, Node charged_node, Values& values) const {
  values.clear();
  if (is_lone(row) || is_reached(row)) {
    columns.fill(row, values);
  } else {
    values = columns.absent.empty() ? Values(columns.names.size()) : columns.absent;
  }
  if (!bill_) return;
  if (with_lengths_) values.emplace_back(edge < 0 ? Number() : bill_->edge_length(edge));
  values.emplace_back(node_charge(charged_node) + (edge < 0 ? Number() : bill_->edge_charge(edge)));
}

Values PlanPart::values(Node row, Node edge, Node charged_node) const {
  Values values;
  fill(row, edge, charged_node, values);
  return values;
}

Node PlanPart::row_of_edge(Node edge) const {
  for (const Node end : {area_->edges[edge].from, area_->edges[edge].to}) {
    if (record(end) == edge) return end;
  }
  return has_route() ? lone_rows_[edge] : -1;
}

std::vector<Node> PlanPart::row_order() const {
  std::vector<Node> order = columns.order;
  if (order.empty() || order.size() == size()) return order;
  std::vector<bool> placed(size(), false);
  for (const Node row : order) placed[row] = true;
  for (std::size_t row = 0; row < placed.size(); ++row) {
    if (!placed[row]) order.push_back(static_cast<Node>(row));
  }
  return order;
}

const FileLayer* placed_layer(const Area& area) {
  for (const FileLayer* const layer : {file_of(area.main), file_of(area.loads)}) {
    if (layer != nullptr && layer->metric() != nullptr) return layer;
  }
  return nullptr;
}

bool names_edges(std::span<const PlanPart> parts) {
  return std::ranges::any_of(parts, &PlanPart::has_route);
}

}  // namespace prunus::io

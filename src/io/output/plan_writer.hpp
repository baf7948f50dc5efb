// The input written back, with a command's results beside the user's own columns.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "assemble/bill.hpp"
#include "io/input/file_layer.hpp"
#include "io/output/edge_names.hpp"
#include "io/output/listing.hpp"
#include "io/output/output.hpp"
#include "prunus/route.hpp"

namespace prunus::io {

struct RowColumns {
  std::vector<std::string> names;
  /// Appends a value for each name. It may be called on several threads at once.
  std::function<void(Node row, Values& values)> fill;
  /// The values for what is in no tree, such as a node that no root reaches. Empty means nulls.
  Values absent{};
  /// The rows that come first, in this order. The others follow as the input has them.
  std::vector<Node> order{};
  /// If there is one, it asks for the memory that fill() will soon need for a row in `order`.
  std::function<void(Node row)> fetch{};
};

/// An edge that is built but serves no node: a dead end, a second edge, or the last of a ring.
struct LoneEdge {
  Node edge;
  /// The end that it is built from, or no_parent if both are served.
  Node from;
};

/// One area's rows: one for each node, with the edge that serves it, then one for each lone edge.
/// All that are written together have the same layers and the same names of columns.
class PlanPart {
 public:
  /// For an area that is a tree, and for a route over one that is not. They must outlive it.
  explicit PlanPart(const Area& area);
  PlanPart(const Area& area, const Route& route);

  /// Returns its row.
  Node add_lone_edge(LoneEdge lone);
  RowColumns columns;
  /// Ends the columns with each row's length, if `with_lengths`, and its cost as charged. The first
  /// root that is `selected` bears the root cost. Call it once the other columns are set.
  void add_charges(bool with_lengths, const Number& root_cost,
                   std::function<bool(Node row)> selected);

  const Area& area() const { return *area_; }
  bool has_route() const { return names_ != nullptr; }
  std::size_t size() const { return area_->ids.size() + lone_.size(); }

  // These take -1 for no row, and give -1 for none.
  Node node(Node row) const { return is_lone(row) ? -1 : row; }
  Node parent(Node row) const;
  void fetch_parent(Node row) const { detail::fetch(&parents_[is_reached(row) ? row : 0]); }
  /// In the main layer: the row's edge, or in a node table its node.
  Node record(Node row) const;
  /// Sets `values` to the row's.
  const Values& values(Node row, Values& values) const {
    fill(row, area_->has_edges() ? record(row) : -1, node(row), values);
    return values;
  }
  /// Where the row's edge and its node are written apart: with the charges of these two only.
  Values values(Node row, Node edge, Node charged_node) const;
  /// Whether the plan has the row, and it has a charge besides its edge's.
  bool pays_for_node(Node row) const;
  bool is_selected(Node row) const {
    return row >= 0 && (is_lone(row) || is_reached(row)) && selected_(row);
  }

  /// Empty if the rows are in the order of their numbers.
  std::vector<Node> row_order() const;
  Node row_of_edge(Node edge) const;
  /// It names edges only if there is a route.
  ValueWriter writer() const { return {area_->ids, names_.get()}; }

 private:
  bool is_lone(Node row) const { return row >= static_cast<Node>(area_->ids.size()); }
  bool is_reached(Node row) const { return row >= 0 && row < static_cast<Node>(area_->reached); }

  Number node_charge(Node node) const;
  void fill(Node row, Node edge, Node charged_node, Values& values) const;

  const Area* area_;
  const Route* route_ = nullptr;
  std::span<const Node> parents_;
  std::span<const Node> serving_;
  std::vector<LoneEdge> lone_;
  /// Empty, or for each edge its own row or -1.
  std::vector<Node> lone_rows_;
  std::shared_ptr<const EdgeNames> names_;
  // Set by add_charges.
  std::shared_ptr<const Bill> bill_;
  bool with_lengths_ = false;
  std::function<bool(Node)> selected_;
  Node first_root_ = -1;
  Number root_cost_;
};

/// A layer that has the area's coordinate system, or null if there are no coordinates.
const FileLayer* placed_layer(const Area& area);
/// Whether the files have the column edge_name_column.
bool names_edges(std::span<const PlanPart> parts);

void write_plan_csv(Output& output, std::span<const PlanPart> parts, bool raw_text);
void write_plan_xlsx(Output& output, std::span<const PlanPart> parts);
/// Returns the types that the user's columns had, which JSON cannot all show.
NamedTypes write_plan_geojson(Output& output, std::span<const PlanPart> parts);
void write_plan_geopackage(Output& output, std::span<const PlanPart> parts);

}  // namespace prunus::io

// A plan that comes back to be checked: as it was written, after a spreadsheet or a GIS, or as
// someone else's list of edges.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "assemble/area.hpp"
#include "io/input/file_layer.hpp"
#include "io/options.hpp"

namespace prunus::io {

/// What a plan file says of one area.
struct Selection {
  /// For each node: 1 or 0, its parent, and its row. The last two are -1 where the file has none.
  std::vector<std::uint8_t> selected;
  std::vector<Node> parents;
  std::vector<Node> rows;
  /// 1 or 0 for each edge; or empty, if the file names none.
  std::vector<std::uint8_t> edges{};
  /// If it does name edges: the selected nodes for which it gives none.
  std::vector<Node> unserved{};
};

class PlanFile {
 public:
  PlanFile(std::shared_ptr<const Source> source, const InputOptions& options, Notes& notes);

  /// Throws for a selected row whose node, parent or edge is not in the area.
  Selection select(const Area& area) const;
  /// The file and line of a node's row, or just the file if it has none or is -1.
  std::string where(const Selection& selection, Node node) const;
  /// Why the selection cannot be a plan, if the library cannot tell: it has a node that no root
  /// reaches, or it serves a node of a tree from elsewhere than the tree does. Otherwise empty.
  std::string flaw(const Selection& selection, const Area& area) const;

 private:
  class Selector;

  void read_marks(std::span<const Cell> cells);
  void group_rows(const Cells& areas);

  std::unique_ptr<FileLayer> sheet_;
  bool optional_roots_;
  /// Whether each row is an edge, with its ends in parents_ and ids_.
  bool lists_ends_ = false;
  /// Whether ids that look like formulas have our apostrophe.
  bool guarded_ = true;
  Cells ids_;
  Cells parents_;
  Cells edge_names_;
  std::vector<bool> marks_;
  /// The rows of each area, or without --by all of them under "".
  std::unordered_map<std::string_view, std::vector<Node>> rows_;
};

}  // namespace prunus::io

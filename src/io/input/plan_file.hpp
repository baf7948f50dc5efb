// A plan that comes back to be checked: as it was written, or after a spreadsheet or a GIS.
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

/// What a plan file says of one network. Each list has an entry for each of its ids.
struct Selection {
  std::vector<std::uint8_t> selected;
  /// -1 where the file gives none.
  std::vector<Node> parents;
  /// -1 for a node that has no row.
  std::vector<Node> rows;
};

class PlanFile {
 public:
  PlanFile(std::shared_ptr<const Source> source, const InputOptions& options, Notes& notes);

  /// Throws for a selected row whose id or parent is not in the network.
  Selection select(const Area& network) const;
  /// The file and line of a node's row, or just the file if it has none.
  std::string where(const Selection& selection, Node node) const;
  /// Why the selection cannot be a plan on this tree, if the tree's own checks cannot tell: it has
  /// a node that no root reaches, or one whose parent is another in the tree. Otherwise empty.
  std::string flaw(const Selection& selection, const Area& network,
                   const Orientation& layout) const;

 private:
  void read_marks(std::span<const Cell> cells);
  void select_undrawn_roots(Selection& selection, const Area& network) const;

  std::unique_ptr<FileLayer> sheet_;
  bool optional_roots_;
  /// Whether ids that look like formulas have our apostrophe.
  bool guarded_ = true;
  Cells ids_;
  Cells parents_;
  std::vector<bool> marks_;
  /// The rows of each area, or without --by all of them under "".
  std::unordered_map<std::string_view, std::vector<Node>> rows_;
};

}  // namespace prunus::io

// The way in: layers become one Area, or with Options::by one for each value of that column.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "assemble/draft.hpp"

namespace prunus::assemble {

/// Areas point into it, and it into the layers and the options, so each must outlive the next.
class Assembler {
 public:
  Assembler(Layers layers, const Options& options, Notes& notes);

  /// Areas are in the order in which the file first has them. Without --by there is one.
  std::size_t area_count() const { return options_.by.empty() ? 1 : areas_.size(); }
  std::string_view area_name(std::size_t area) const {
    return options_.by.empty() ? "" : areas_.ids()[area].text();
  }
  /// Call it once for each area. Different areas may be taken on different threads.
  Area take_area(std::size_t index, Notes& notes);
  /// Throws for an id in --root, --require or --forbid that was in no area, and if no point joined
  /// any.
  void check_named_ids() const;

 private:
  /// For each area, its records.
  struct Grouping {
    Grouping() = default;
    /// Records with the area not_found are left out.
    Grouping(std::span<const Node> area_of, std::size_t areas);
    std::span<const Node> of(std::size_t area) const {
      return std::span(records).subspan(starts[area], starts[area + 1] - starts[area]);
    }

    std::vector<std::size_t> starts;
    Buffer<Node> records;
  };

  void group_loads(Notes& notes);
  std::vector<Node> loads_with_ids_in(const Records& main) const;

  const Options& options_;
  std::unique_ptr<Layer> no_lines_;
  Records main_;
  Records loads_;
  std::unique_ptr<Common> common_;
  IdIndex areas_;
  Grouping main_groups_;
  /// By area; or, if the loads do not say which is theirs, by their number in load_ids_.
  Grouping load_groups_;
  IdIndex load_ids_;
};

}  // namespace prunus::assemble

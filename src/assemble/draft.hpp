// The steps that turn one area's records into its network.
#pragma once

#include <atomic>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "assemble/area.hpp"
#include "assemble/id_index.hpp"

namespace prunus::assemble {

/// Ids from options such as --require. Under --by each needs to be in only one of the areas.
struct NamedIds {
  NamedIds(std::string_view option_name, const std::vector<std::string>& names)
      : option(option_name), ids(names), used(names.size()) {}

  std::string_view option;
  const std::vector<std::string>& ids;
  std::vector<std::atomic<bool>> used;
};

struct NamedNodes {
  NamedIds roots;
  NamedIds required;
  NamedIds forbidden;
};

struct Draft {
  const Options& options;
  NamedNodes& named;
  Notes& notes;
  Records main;
  Records loads;
  Area area{};
  IdIndex index{options.workers};

  /// Calls for the node of each id, or throws if there is none and there are no other areas.
  std::vector<Node> find(NamedIds& names) const;
  /// Sets area.node_of_load and area.load_of_node.
  void match_loads();
};

Area finish(Draft draft);

/// Sets the index, the layout and the nodes' amounts.
void read_node_table(Draft& draft);
/// Sets the index, the edges, the roots, and the layout or the loops.
void read_edge_table(Draft& draft);
/// For a finished area: sets the orientation if there are no loops, and else the network.
void find_only_tree(Area& area, const Options& options);
/// Sets the roots of an edge table, once it has its index and edges.
void find_roots(Draft& draft);
/// Gives ids to the ends of lines and to points that have none, splits lines where others join
/// them, and measures those that have no cost.
void connect_by_geometry(Draft& draft);

/// How people and programs write "no parent". It counts only where no node has that id.
bool means_no_parent(std::string_view text);
/// The place that "X,Y" stands for.
std::optional<Point> parse_place(std::string_view text);

/// Warns of the loads whose entry in `nodes` is not_found.
void warn_of_unmatched(const Records& loads, std::span<const Node> nodes, const Layer& main,
                       const Options& options, Notes& notes);

}  // namespace prunus::assemble

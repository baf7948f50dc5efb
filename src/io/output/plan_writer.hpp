// The network written back, with a command's results beside the user's own columns.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "assemble/area.hpp"
#include "io/input/file_layer.hpp"
#include "io/output/listing.hpp"
#include "io/output/output.hpp"

namespace prunus::io {

struct NodeColumns {
  std::vector<std::string> names;
  /// A value for each name, for a node of the tree. It may be called on several threads at once.
  std::function<Values(Node)> values;
  /// The values for what is in no tree, such as a node that no root reaches. Empty means nulls.
  Values absent{};
  /// The nodes whose rows come first, in this order. The others follow as the input has them.
  std::vector<Node> order{};

  /// The values for any node of the network, or for -1.
  Values of(Node node, const Area& network) const {
    if (node >= 0 && static_cast<std::size_t>(node) < network.reached) return values(node);
    return absent.empty() ? Values(names.size()) : absent;
  }
};

/// One area. All that are written together have the same sheets and the same names of columns.
struct PlanPart {
  const Area* network;
  const Orientation* layout;
  NodeColumns columns;

  Node parent(Node node) const {
    return node >= 0 && static_cast<std::size_t>(node) < network->reached ? layout->parent[node]
                                                                          : no_parent;
  }
};

void write_plan_csv(Output& output, std::span<const PlanPart> parts, bool raw_text);
void write_plan_geojson(Output& output, std::span<const PlanPart> parts);

}  // namespace prunus::io

#include "cli/explain.hpp"

#include <algorithm>

namespace prunus::cli {
namespace {

/// From the member that comes first in the file, along the parents.
std::string explain_cycle(Node member, const io::Area& network, const io::Orientation& layout) {
  std::vector<Node> cycle{member};
  while (layout.parent[cycle.back()] != member) cycle.push_back(layout.parent[cycle.back()]);
  std::rotate(cycle.begin(), std::min_element(cycle.begin(), cycle.end()), cycle.end());
  constexpr std::size_t shown = 8;
  std::string path;
  for (std::size_t i = 0; i < std::min(cycle.size(), shown); ++i)
    path += io::quote(network.id(cycle[i])) + " -> ";
  return fmt::format("{}: the parents form a cycle of {}, which no root reaches: {}{}{}",
                     network.where(cycle.front(), layout), io::counted(cycle.size(), "node"), path,
                     cycle.size() > shown ? "... -> " : "", io::quote(network.id(cycle.front())));
}

/// On a network no one edge belongs to a node. A solver objects to a cost only for being negative.
std::string where_in_network(Node node, const io::Area& area) {
  Node first = -1;
  for (Node edge = 0; edge < static_cast<Node>(area.edges.size()); ++edge) {
    if (area.edges[edge].from != node && area.edges[edge].to != node) continue;
    if (area.edge_costs && (*area.edge_costs)[edge].sign() < 0) return area.main.where(edge);
    if (first < 0) first = edge;
  }
  if (!area.load_of_node.empty() && area.load_of_node[node] >= 0)
    return area.loads.where(area.load_of_node[node]);
  return first < 0 ? area.main.layer->name() : area.main.where(first);
}

/// Further nodes of a route's tree stand for edges.
std::vector<Node> named_nodes(const Error& error, const io::Area& area) {
  std::vector<Node> nodes = error.nodes();
  std::erase_if(nodes,
                [&](Node node) { return static_cast<std::size_t>(node) >= area.ids.size(); });
  return nodes;
}

}  // namespace

std::string with_node_named(const Error& error, const io::Area& area) {
  if (error.nodes().empty()) return error.what();
  const Node node = error.nodes().front();
  const std::string subject = static_cast<std::size_t>(node) < area.ids.size()
                                  ? "node " + io::quote(area.id(node))
                                  : "an edge";
  const std::string_view message = error.what();
  const std::string lead = fmt::format("node {}", node);
  if (message.starts_with(lead)) return subject + std::string(message.substr(lead.size()));
  return fmt::format("{}: {}", subject, message);
}

std::string explain(const Error& error, const io::Area& area) {
  const std::vector<Node> nodes = named_nodes(error, area);
  const std::string& file = area.main.layer->name();
  const auto name = [&](Node node) { return io::quote(area.id(node)); };
  const auto names = [&]() -> std::string {
    if (nodes.empty()) return "an edge";
    return io::listed(nodes.size(), [&](std::size_t i) { return area.id(nodes[i]); }, 10);
  };
  const std::string where = nodes.empty()      ? file
                            : area.orientation ? area.where(nodes.front(), *area.orientation)
                                               : where_in_network(nodes.front(), area);
  switch (error.cause()) {
    case Cause::cycle:
      return explain_cycle(nodes.front(), area, *area.orientation);
    case Cause::unbounded:
      return fmt::format(
          "{}: the ratio is unbounded, since a plan that costs nothing has the profit of {}; "
          "give the cost of starting at all with --root-cost",
          where, names());
    case Cause::no_cost:
      return fmt::format(
          "{}: every plan costs nothing, so none has a ratio; give --root-cost or --unit-cost",
          file);
    case Cause::np_hard:
      return fmt::format(
          "{}: some costs are negative, and the plan of {} has a cost that is not positive; "
          "the best ratio is then NP-hard to find. A large enough --root-cost makes every "
          "plan's cost positive",
          file, names());
    case Cause::conflict:
      if (nodes.empty())
        return fmt::format("{}: conflict: an edge that must be built cannot be", file);
      if (nodes.front() == nodes.back()) {
        return fmt::format("{}: conflict: {} must be in the plan, but is forbidden", where,
                           name(nodes.front()));
      }
      return fmt::format(
          "{}: conflict: {} must be in the plan, but the way to it is through {}, which is "
          "forbidden",
          where, name(nodes.front()), name(nodes.back()));
    default:
      return fmt::format("{}: {}", where, with_node_named(error, area));
  }
}

}  // namespace prunus::cli

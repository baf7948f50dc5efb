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

/// The library's words, without the number by which it opens them: "node 7: the cost is negative".
std::string_view without_node_number(std::string_view message, Node node) {
  const std::string lead = fmt::format("node {}", node);
  return message.starts_with(lead) ? message.substr(lead.size()) : std::string_view();
}

}  // namespace

std::string explain(const Error& error, const io::Area& network, const io::Orientation& layout) {
  const std::vector<Node>& nodes = error.nodes();
  const std::string& file = network.main.layer->name();
  const auto name = [&](Node node) { return io::quote(network.id(node)); };
  const auto names = [&] {
    return io::listed(nodes.size(), [&](std::size_t i) { return network.id(nodes[i]); }, 10);
  };
  const std::string where = nodes.empty() ? file : network.where(nodes.front(), layout);
  switch (error.cause()) {
    case Cause::cycle:
      return explain_cycle(nodes.front(), network, layout);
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
      if (nodes.front() == nodes.back()) {
        return fmt::format("{}: conflict: {} must be in the plan, but is forbidden", where,
                           name(nodes.front()));
      }
      return fmt::format(
          "{}: conflict: {} must be in the plan, but the way to it is through {}, which is "
          "forbidden",
          where, name(nodes.front()), name(nodes.back()));
    default:
      if (nodes.empty()) return fmt::format("{}: {}", file, error.what());
      const std::string_view rest = without_node_number(error.what(), nodes.front());
      if (!rest.empty()) return fmt::format("{}: node {}{}", where, name(nodes.front()), rest);
      return fmt::format("{}: node {}: {}", where, name(nodes.front()), error.what());
  }
}

}  // namespace prunus::cli

#include "io/network/assembly.hpp"

#include <algorithm>

#include "core/numbers/columns.hpp"
#include "io/network/rules.hpp"

namespace prunus::io {
namespace {

void warn_of_empty(const Records& records, const std::optional<Amounts>& amounts,
                   std::string_view noun, Notes& notes) {
  if (!amounts) return;
  const Buffer<Content>& content = amounts->content;
  const std::size_t count = std::count(content.begin(), content.end(), Content::missing);
  if (count == 0) return;
  const auto first = std::find(content.begin(), content.end(), Content::missing);
  notes.warn("{}: {} taken as 0{}", records.where(first - content.begin()), counted(count, noun),
             count > 1 ? ", the first on this line" : "");
}

/// `node_of` gives a record's node, or -1 if it is an edge.
template <class NodeOf>
void refuse_empty_costs(const Assembly& assembly, const Records& records, const NodeOf& node_of) {
  if (!records.cost || records.cost->content.empty()) return;
  const Network& network = assembly.network;
  for (std::size_t i = 0; i < records.size; ++i) {
    if (records.cost->at(i) != Content::missing) continue;
    const Node node = node_of(i);
    const bool root = network.has_edges()
                          ? std::binary_search(network.roots.begin(), network.roots.end(), node)
                          : node >= 0 && network.layout->parent[node] == no_parent;
    if (!root)
      fail("{}: the cost is empty, which only a root's may be; write 0 if it is free",
           records.where(i));
  }
}

/// The sum of the values at the positions that `chosen` accepts.
template <class Chosen>
Number sum_where(const Column& column, const Chosen& chosen) {
  std::vector<Node> positions;
  for (std::size_t i = 0; i < column.size(); ++i) {
    if (chosen(i)) positions.push_back(static_cast<Node>(i));
  }
  return positions.empty() ? Number() : detail::total(detail::gather(column, positions));
}

/// An existing edge makes its far end existing, which may be a surprise for a customer who is
/// there.
void warn_of_profit_on_existing_edges(const Assembly& assembly, std::span<const Rule> own_rules) {
  const Network& network = assembly.network;
  if (network.edge_rules.empty() || !assembly.loads.profit) return;
  std::vector<bool> existing(assembly.index.size(), false);
  for (Node edge = 0; edge < static_cast<Node>(network.edges.size()); ++edge) {
    if (network.edge_rules[edge] != Rule::existing) continue;
    for (const Node end : {network.edges[edge].from, network.edges[edge].to}) {
      if (!network.layout || network.record_of(end, *network.layout) == edge) existing[end] = true;
    }
  }
  for (const Node root : network.roots) existing[root] = false;
  const Number profit = sum_where(assembly.loads.profit->values, [&](std::size_t i) {
    const Node node = network.node_of_load[i];
    return node != not_found && existing[node] &&
           (own_rules.empty() || own_rules[i] != Rule::existing);
  });
  if (profit == 0) return;
  assembly.notes.warn(
      "{}: a profit of {} is at nodes on existing edges, which count as existing too and so add "
      "none",
      assembly.loads.sheet->file(), (profit * assembly.options.profit_scale).to_string());
}

void add_loads(Assembly& assembly) {
  Network& network = assembly.network;
  const Records& loads = assembly.loads;
  if (network.node_of_load.empty()) assembly.match_loads();
  warn_of_unmatched(loads, network.node_of_load, *assembly.main.sheet, assembly.notes);
  if (loads.sheet->features) {
    warn_of_empty(loads, loads.cost, "empty cost", assembly.notes);  // few points have one
  } else {
    refuse_empty_costs(assembly, loads, [&](std::size_t i) { return network.node_of_load[i]; });
  }
  const std::vector<Rule> rules = read_rules(loads);
  warn_of_profit_on_existing_edges(assembly, rules);
  std::vector<Node> targets(loads.size, -1);
  std::size_t repeats = 0;
  std::size_t first_repeat = 0;
  for (std::size_t i = 0; i < loads.size; ++i) {
    const Node node = network.node_of_load[i];
    if (node == not_found) continue;
    if (network.load_of_node[node] != static_cast<Node>(i) && repeats++ == 0) first_repeat = i;
    if (static_cast<std::size_t>(node) < network.reached) targets[i] = node;
    if (!rules.empty()) constrain(network.constraints, node, rules[i]);
  }
  if (repeats > 0) {
    assembly.notes.note("{}: {} has several rows, which are summed ({} in all)",
                        loads.where(first_repeat), quote(loads.id[first_repeat].text()),
                        counted(repeats, "further row"));
  }
  const auto add = [&](std::optional<Column>& sums, const std::optional<Amounts>& amounts) {
    if (!amounts) return;
    const Column more = detail::scatter_add(amounts->values, targets, network.reached);
    sums = sums ? detail::add(*sums, more) : more;
  };
  add(network.profits, loads.profit);
  add(network.costs, loads.cost);
}

void warn_of_unreached(const Assembly& assembly) {
  const Network& network = assembly.network;
  const std::span<const Cell> lost = assembly.index.ids().subspan(network.reached);
  if (lost.empty()) return;
  const auto is_lost = [&](Node node) { return node >= static_cast<Node>(network.reached); };
  Number profit;
  if (assembly.loads.profit) {
    profit = sum_where(assembly.loads.profit->values,
                       [&](std::size_t i) { return is_lost(network.node_of_load[i]); });
  }
  if (network.edge_profits) {
    profit = profit + sum_where(*network.edge_profits,
                                [&](std::size_t i) { return is_lost(network.edges[i].from); });
  }
  assembly.notes.warn(
      "{}: {} cannot be reached from a root, and {} left out with a profit of {}: {}",
      assembly.main.sheet->file(), counted(lost.size(), "node"), lost.size() == 1 ? "is" : "are",
      (profit * assembly.options.profit_scale).to_string(),
      listed(lost.size(), [&](std::size_t i) { return lost[i].text(); }));
}

void add_flagged_constraints(Assembly& assembly) {
  Constraints& constraints = assembly.network.constraints;
  for (const Node node : assembly.find(assembly.flagged.required))
    constraints.required.push_back(node);
  for (const Node node : assembly.find(assembly.flagged.forbidden))
    constraints.forbidden.push_back(node);
  const auto is_lost = [&](Node node) {
    return node >= static_cast<Node>(assembly.network.reached);
  };
  std::vector<Node> needed = constraints.required;
  for (std::size_t i = 0; i < assembly.network.edge_rules.size(); ++i) {
    if (assembly.network.edge_rules[i] == Rule::required)
      needed.push_back(assembly.network.edges[i].to);
  }
  if (const auto lost = std::find_if(needed.begin(), needed.end(), is_lost); lost != needed.end()) {
    throw NoAnswer(Cause::infeasible, fmt::format("{}: {} is required, but no root reaches it",
                                                  assembly.main.sheet->file(),
                                                  quote(assembly.index.ids()[*lost].text())));
  }
  std::erase_if(constraints.forbidden, is_lost);
  std::erase_if(constraints.existing, is_lost);
}

}  // namespace

std::vector<Node> Assembly::find(NamedIds& names) const {
  std::vector<Node> nodes;
  for (std::size_t i = 0; i < names.ids.size(); ++i) {
    const Node node = index.find_reference(names.ids[i]);
    if (node != not_found) {
      nodes.push_back(node);
      names.used[i] = true;
    } else if (options.by.empty()) {
      fail("{}: there is no node {} in {}{}", names.flag, quote(names.ids[i]), main.sheet->file(),
           index.suggest(names.ids[i]));
    }
  }
  return nodes;
}

void Assembly::match_loads() {
  network.node_of_load = index.find_references(loads.id);
  network.load_of_node.resize(index.size());
  std::fill(network.load_of_node.begin(), network.load_of_node.end(), -1);
  for (std::size_t i = loads.size; i-- > 0;) {
    if (network.node_of_load[i] != not_found)
      network.load_of_node[network.node_of_load[i]] = static_cast<Node>(i);
  }
}

void warn_of_unmatched(const Records& loads, std::span<const Node> nodes, const Sheet& main,
                       Notes& notes) {
  std::vector<std::size_t> unmatched;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i] == not_found) unmatched.push_back(i);
  }
  if (unmatched.empty()) return;
  const Number profit =
      !loads.profit
          ? Number()
          : sum_where(loads.profit->values, [&](std::size_t i) { return nodes[i] == not_found; });
  const bool one = unmatched.size() == 1;
  notes.warn("{}: {} {} no node of the network, and {} left out with a profit of {}: {}{}",
             loads.where(unmatched.front()),
             counted(unmatched.size(), loads.sheet->features ? "point" : "row"),
             one ? "matches" : "match", one ? "is" : "are", profit.to_string(),
             listed(unmatched.size(), [&](std::size_t i) { return loads.id[unmatched[i]].text(); }),
             main.features && loads.sheet->metric()
                 ? "; --reach sets how far a point may be from a line"
                 : "");
}

Network assemble(Assembly assembly) {
  Network& network = assembly.network;
  Records& main = assembly.main;
  for (const Records* records : {&main, &assembly.loads}) {
    records->check_amounts();
    warn_of_empty(*records, records->profit, "empty profit", assembly.notes);
  }
  if (main.sheet->columns.has(Role::parent)) {
    read_node_table(assembly);
    refuse_empty_costs(assembly, main, [](std::size_t i) { return static_cast<Node>(i); });
  } else {
    if (main.cost && !main.cost->content.empty()) {
      const auto empty =
          std::find(main.cost->content.begin(), main.cost->content.end(), Content::missing);
      if (empty != main.cost->content.end()) {
        fail("{}: the cost is empty; write 0 if the edge is free",
             main.where(empty - main.cost->content.begin()));
      }
    }
    if (main.sheet->features) connect_by_geometry(assembly);
    read_edge_table(assembly);
  }
  if (assembly.loads.size > 0) add_loads(assembly);
  warn_of_unreached(assembly);
  add_flagged_constraints(assembly);
  network.main = std::move(static_cast<Origin&>(main));
  network.loads = std::move(static_cast<Origin&>(assembly.loads));
  network.ids = std::move(assembly.index).release();
  return std::move(network);
}

}  // namespace prunus::io

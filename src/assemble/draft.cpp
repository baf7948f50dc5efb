#include "assemble/draft.hpp"

#include <algorithm>

#include "assemble/constraint_words.hpp"
#include "core/door.hpp"

namespace prunus::assemble {
namespace {

void warn_of_empty(const Records& records, const std::optional<Amounts>& amounts,
                   std::string_view noun, Notes& notes) {
  if (!amounts) return;
  const Buffer<Content>& content = amounts->content;
  const std::size_t count = std::count(content.begin(), content.end(), Content::missing);
  if (count == 0) return;
  const auto first = std::find(content.begin(), content.end(), Content::missing);
  notes.warn(records.at(first - content.begin()), "{} taken as 0{}", counted(count, noun),
             count > 1 ? ", the first on this line" : "");
}

/// `node_of` gives a record's node, or -1 if it is an edge.
template <class NodeOf>
void refuse_empty_costs(const Draft& draft, const Records& records, const NodeOf& node_of) {
  if (!records.cost || records.cost->content.empty()) return;
  const Area& area = draft.area;
  for (std::size_t i = 0; i < records.size; ++i) {
    if (records.cost->at(i) != Content::missing) continue;
    const Node node = node_of(i);
    const bool root = area.has_edges()
                          ? std::binary_search(area.roots.begin(), area.roots.end(), node)
                          : node >= 0 && area.orientation->parent[node] == no_parent;
    if (!root)
      fail(records.at(i), "the cost is empty, which only a root's may be; write 0 if it is free");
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
void warn_of_profit_on_existing_edges(const Draft& draft, std::span<const Rule> own_rules) {
  const Area& area = draft.area;
  if (area.edge_rules.empty() || !draft.loads.profit) return;
  std::vector<bool> existing(draft.index.size(), false);
  for (Node edge = 0; edge < static_cast<Node>(area.edges.size()); ++edge) {
    if (area.edge_rules[edge] != Rule::existing) continue;
    for (const Node end : {area.edges[edge].from, area.edges[edge].to}) {
      if (!area.orientation || area.record_of(end, *area.orientation) == edge) existing[end] = true;
    }
  }
  for (const Node root : area.roots) existing[root] = false;
  const Number profit = sum_where(draft.loads.profit->values, [&](std::size_t i) {
    const Node node = area.node_of_load[i];
    return node != not_found && existing[node] &&
           (own_rules.empty() || own_rules[i] != Rule::existing);
  });
  if (profit == 0) return;
  draft.notes.warn(
      draft.loads.whole(),
      "a profit of {} is at nodes on existing edges, which count as existing too and so add "
      "none",
      (profit * draft.options.profit_scale).to_string());
}

void add_loads(Draft& draft) {
  Area& area = draft.area;
  const Records& loads = draft.loads;
  if (area.node_of_load.empty()) draft.match_loads();
  warn_of_unmatched(loads, area.node_of_load, *draft.main.layer, draft.options, draft.notes);
  if (loads.layer->drawn()) {
    warn_of_empty(loads, loads.cost, "empty cost", draft.notes);  // few points have one
  } else {
    refuse_empty_costs(draft, loads, [&](std::size_t i) { return area.node_of_load[i]; });
  }
  const std::vector<Rule> rules = read_rules(loads);
  warn_of_profit_on_existing_edges(draft, rules);
  std::vector<Node> targets(loads.size, -1);
  std::size_t repeats = 0;
  std::size_t first_repeat = 0;
  for (std::size_t i = 0; i < loads.size; ++i) {
    const Node node = area.node_of_load[i];
    if (node == not_found) continue;
    if (area.load_of_node[node] != static_cast<Node>(i) && repeats++ == 0) first_repeat = i;
    if (static_cast<std::size_t>(node) < area.reached) targets[i] = node;
    if (!rules.empty()) constrain(area.constraints, node, rules[i]);
  }
  if (repeats > 0) {
    draft.notes.note(loads.at(first_repeat), "{} has several rows, which are summed ({} in all)",
                     quote(loads.id[first_repeat].text()), counted(repeats, "further row"));
  }
  const auto add = [&](std::optional<Column>& sums, const std::optional<Amounts>& amounts) {
    if (!amounts) return;
    const Column more = detail::scatter_add(amounts->values, targets, area.reached);
    sums = sums ? detail::add(*sums, more) : more;
  };
  add(area.profits, loads.profit);
  add(area.costs, loads.cost);
}

void warn_of_unreached(const Draft& draft) {
  const Area& area = draft.area;
  const std::span<const Cell> lost = draft.index.ids().subspan(area.reached);
  if (lost.empty()) return;
  const auto is_lost = [&](Node node) { return node >= static_cast<Node>(area.reached); };
  Number profit;
  if (draft.loads.profit) {
    profit = sum_where(draft.loads.profit->values,
                       [&](std::size_t i) { return is_lost(area.node_of_load[i]); });
  }
  if (area.edge_profits) {
    profit = profit + sum_where(*area.edge_profits,
                                [&](std::size_t i) { return is_lost(area.edges[i].from); });
  }
  draft.notes.warn(draft.main.whole(),
                   "{} cannot be reached from a root, and {} left out with a profit of {}: {}",
                   counted(lost.size(), "node"), lost.size() == 1 ? "is" : "are",
                   (profit * draft.options.profit_scale).to_string(),
                   listed(lost.size(), [&](std::size_t i) { return lost[i].text(); }));
}

void add_named_constraints(Draft& draft) {
  Constraints& constraints = draft.area.constraints;
  for (const Node node : draft.find(draft.named.required)) constraints.required.push_back(node);
  for (const Node node : draft.find(draft.named.forbidden)) constraints.forbidden.push_back(node);
  const auto is_lost = [&](Node node) { return node >= static_cast<Node>(draft.area.reached); };
  std::vector<Node> needed = constraints.required;
  for (std::size_t i = 0; i < draft.area.edge_rules.size(); ++i) {
    if (draft.area.edge_rules[i] == Rule::required) needed.push_back(draft.area.edges[i].to);
  }
  if (const auto lost = std::find_if(needed.begin(), needed.end(), is_lost); lost != needed.end()) {
    throw NoAnswer(Cause::infeasible,
                   worded("{}: {} is required, but no root reaches it", draft.main.layer->name(),
                          quote(draft.index.ids()[*lost].text())));
  }
  std::erase_if(constraints.forbidden, is_lost);
  std::erase_if(constraints.existing, is_lost);
}

}  // namespace

std::vector<Node> Draft::find(NamedIds& names) const {
  std::vector<Node> nodes;
  for (std::size_t i = 0; i < names.ids.size(); ++i) {
    const Node node = index.find_reference(names.ids[i]);
    if (node != not_found) {
      nodes.push_back(node);
      names.used[i] = true;
    } else if (options.by.empty()) {
      fail({.ids = {names.ids[i]}}, "{}: there is no node {} in {}{}", options.spelt(names.option),
           quote(names.ids[i]), main.layer->name(), index.suggest(names.ids[i]));
    }
  }
  return nodes;
}

void Draft::match_loads() {
  area.node_of_load = index.find_references(loads.id);
  area.load_of_node.resize(index.size());
  std::fill(area.load_of_node.begin(), area.load_of_node.end(), -1);
  for (std::size_t i = loads.size; i-- > 0;) {
    if (area.node_of_load[i] != not_found)
      area.load_of_node[area.node_of_load[i]] = static_cast<Node>(i);
  }
}

void warn_of_unmatched(const Records& loads, std::span<const Node> nodes, const Layer& main,
                       const Options& options, Notes& notes) {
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
  notes.warn(loads.at(unmatched.front()),
             "{} {} no node of the network, and {} left out with a profit of {}: {}{}",
             counted(unmatched.size(), loads.layer->drawn() ? "point" : "row"),
             one ? "matches" : "match", one ? "is" : "are", profit.to_string(),
             listed(unmatched.size(), [&](std::size_t i) { return loads.id[unmatched[i]].text(); }),
             main.drawn() && loads.layer->metric()
                 ? worded("; {} sets how far a point may be from a line", options.spelt("reach"))
                 : "");
}

Area finish(Draft draft) {
  Area& area = draft.area;
  Records& main = draft.main;
  for (const Records* records : {&main, &draft.loads}) {
    records->check_amounts();
    warn_of_empty(*records, records->profit, "empty profit", draft.notes);
  }
  if (main.layer->columns.has(Role::parent)) {
    read_node_table(draft);
    refuse_empty_costs(draft, main, [](std::size_t i) { return static_cast<Node>(i); });
  } else {
    if (main.cost && !main.cost->content.empty()) {
      const auto empty =
          std::find(main.cost->content.begin(), main.cost->content.end(), Content::missing);
      if (empty != main.cost->content.end()) {
        fail(main.at(empty - main.cost->content.begin()),
             "the cost is empty; write 0 if the edge is free");
      }
    }
    if (main.layer->drawn()) connect_by_geometry(draft);
    read_edge_table(draft);
  }
  if (draft.loads.size > 0) add_loads(draft);
  warn_of_unreached(draft);
  add_named_constraints(draft);
  area.main = std::move(static_cast<Origin&>(main));
  area.loads = std::move(static_cast<Origin&>(draft.loads));
  area.ids = std::move(draft.index).release();
  find_only_tree(area, draft.options);
  return std::move(area);
}

}  // namespace prunus::assemble

// The rows of --nodes, or the points: what they add to their nodes.
#include <algorithm>

#include "assemble/amounts.hpp"
#include "assemble/draft.hpp"

namespace prunus::assemble {
namespace {

std::vector<bool> with_profit(const Records& loads) {
  std::vector<bool> customers(loads.size, false);
  if (!loads.profit) return customers;
  std::visit(
      [&](const auto& integers) {
        for (std::size_t i = 0; i < loads.size; ++i) customers[i] = integers[i] > 0;
      },
      detail::Access::data(loads.profit->values).integers);
  return customers;
}

/// An id for the `number`th customer at `host` that no node has.
Cell connection_id(Draft& draft, std::size_t load, std::string_view host, int number) {
  std::string id =
      number == 1 ? worded("{}-connection", host) : worded("{}-connection-{}", host, number);
  while (draft.index.find(id) != not_found) id += '+';
  if (id.size() > UINT16_MAX)
    fail(draft.loads.at(load), "the id is too long to name a connection by");
  return Cell(draft.area.store.keep(std::move(id)));
}

/// Gives the area a node, and the edge or the parent for it, at each of `hosts`.
void add_leaves(Draft& draft, std::span<const Node> hosts) {
  Area& area = draft.area;
  std::vector<Node> records(draft.main.size + hosts.size(), -1);
  std::iota(records.begin(), records.begin() + draft.main.size, 0);
  draft.main = draft.main.take(records);
  if (area.has_edges()) {
    auto leaf = static_cast<Node>(draft.index.size());
    for (const Node host : hosts) area.edges.push_back({host, leaf++});
    if (area.edge_lengths) area.edge_lengths = padded(area.edge_lengths, records.size());
    return;
  }
  Orientation longer = *area.orientation;
  longer.parent.insert(longer.parent.end(), hosts.begin(), hosts.end());
  area.orientation = std::make_shared<const Orientation>(std::move(longer));
}

/// A root's row gives the cost of the site, which stays there when its profit is moved off.
Buffer<Node> nodes_that_pay(const Draft& draft) {
  Buffer<Node> nodes = detail::buffer_of<Node>(draft.area.node_of_load);
  for (std::size_t i = 0; i < draft.hosts.size(); ++i) {
    const Node host = draft.index.find_reference(draft.hosts[i].text());
    if (draft.area.is_root(host)) nodes[i] = host;
  }
  return nodes;
}

}  // namespace

void hang_customers(Draft& draft) {
  Records& loads = draft.loads;
  if (!draft.options.connection_fee || loads.size == 0) return;
  Area& area = draft.area;
  draft.match_loads();
  draft.hosts = detail::buffer_of<Cell>(loads.id);
  std::vector<int> tenants(draft.index.size(), 0);
  for (const Node node : area.node_of_load) {
    if (node != not_found) ++tenants[node];
  }
  const std::vector<bool> customers = with_profit(loads);
  std::vector<int> moved(draft.index.size(), 0);
  Cells ids = detail::buffer_of<Cell>(draft.index.ids());
  std::vector<Node> hosts;
  for (std::size_t i = 0; i < loads.size; ++i) {
    const Node node = area.node_of_load[i];
    if (!customers[i] || node == not_found || loads.rule(i) == Rule::existing ||
        loads.rule(i) == Rule::source)
      continue;
    const bool has_one = !draft.map.own_link.empty() && draft.map.own_link[i];
    if (has_one && tenants[node] == 1 && !area.is_root(node)) continue;
    ids.push_back(loads.id[i] = connection_id(draft, i, ids[node].text(), ++moved[node]));
    hosts.push_back(node);
  }
  if (hosts.empty()) return;
  add_leaves(draft, hosts);
  draft.index.assign(std::move(ids));
  area.node_of_load.clear();
}

void refuse_empty_costs(const Area& area, const Records& records, std::span<const Node> nodes) {
  for (std::size_t i = 0; records.cost && i < records.cost->content.size(); ++i) {
    if (records.cost->at(i) != Content::missing || is_built(records.rule(i))) continue;
    if (!area.is_root(nodes.empty() ? static_cast<Node>(i) : nodes[i]))
      fail(records.at(i), "the cost is empty, which only a root's may be; write 0 if it is free");
  }
}

void add_loads(Draft& draft) {
  Area& area = draft.area;
  const Records& loads = draft.loads;
  if (area.node_of_load.empty()) draft.match_loads();
  area.customers = with_profit(loads);
  warn_of_unmatched(loads, area.node_of_load, draft.options, draft.map.miss, draft.notes);
  Buffer<Node> payers = loads.cost ? nodes_that_pay(draft) : Buffer<Node>();
  if (loads.layer->drawn()) {
    loads.warn_of_empty(loads.cost, "empty cost", draft.notes);  // few points have one
  } else {
    refuse_empty_costs(area, loads, payers);
  }
  std::vector<Node> targets(loads.size, -1);
  std::size_t repeats = 0;
  std::size_t first_repeat = 0;
  for (std::size_t i = 0; i < loads.size; ++i) {
    const Node node = area.node_of_load[i];
    if (node == not_found) continue;
    if (area.load_of_node[node] != static_cast<Node>(i) && repeats++ == 0) first_repeat = i;
    if (static_cast<std::size_t>(node) < area.reached) targets[i] = node;
    constrain(area.constraints, node, loads.rule(i));
    const bool free = loads.rule(i) == Rule::available || loads.rule(i) == Rule::source;
    if (loads.cost && (targets[i] < 0 || free)) payers[i] = -1;
  }
  if (repeats > 0) {
    const std::string_view id = loads.id[first_repeat].text();
    draft.notes.note(loads.at(first_repeat).about(id),
                     "{} has several rows, which are summed ({} in all)", quote(id),
                     counted(repeats, "further row"));
  }
  if (loads.profit)
    add_to(area.profits, detail::scatter_add(loads.profit->values, targets, area.reached));
  if (loads.cost) add_to(area.costs, detail::scatter_add(loads.cost->values, payers, area.reached));
}

void warn_of_unmatched(const Records& loads, std::span<const Node> nodes, const Options& options,
                       std::string_view hint, Notes& notes) {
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
  const NameAt id = [&](std::size_t i) { return loads.id[unmatched[i]].text(); };
  notes.warn(loads.at(unmatched.front()).about(id(0)),
             "{} {} no node of the network, and {} left out with a profit of {}: {}{}",
             counted(unmatched.size(), loads.layer->drawn() ? "point" : "row"),
             one ? "matches" : "match", one ? "is" : "are", profit * options.profit_scale,
             listed(unmatched.size(), id), hint);
}

}  // namespace prunus::assemble

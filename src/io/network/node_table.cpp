// A table with a row for each node, which names its parent.
#include <algorithm>

#include "io/network/assembly.hpp"
#include "io/network/rules.hpp"
#include "io/table/decimal.hpp"

namespace prunus::io {
namespace {

/// A spreadsheet's row of sums would pass for one more root, and count everything twice.
void refuse_sum_row(const Assembly& assembly, std::span<const Node> parents, Node root) {
  const std::string_view id = assembly.index.ids()[root].text();
  const std::string word = folded(id.substr(0, id.find(':')));
  constexpr std::string_view words[] = {"total", "totals", "grandtotal", "subtotal",
                                        "sum",   "summe",  "gesamt",     "somme",
                                        "suma",  "totale", "totaal"};
  if (std::count(std::begin(words), std::end(words), word) == 0) return;
  if (std::find(parents.begin(), parents.end(), root) != parents.end()) return;
  fail("{}: {} looks like a row of sums, not a node; delete the row, or rename the node",
       assembly.main.where(root), quote(id));
}

void check_roots(Assembly& assembly, std::span<const Node> parents,
                 const std::vector<Node>& roots) {
  const auto id = [&](Node node) { return assembly.index.ids()[node].text(); };
  for (const Node node : assembly.find(assembly.flagged.roots)) {
    if (parents[node] == no_parent) continue;
    fail(
        "{}: --root names {}, but it has a parent; in a node table the roots are the nodes that "
        "have none",
        assembly.main.where(node), quote(id(node)));
  }
  if (roots.size() <= 1) return;
  refuse_sum_row(assembly, parents, roots.front());
  refuse_sum_row(assembly, parents, roots.back());
  assembly.notes.note("{}: there are {}: {}", assembly.main.sheet->file(),
                      counted(roots.size(), "root"),
                      listed(roots.size(), [&](std::size_t i) { return id(roots[i]); }));
}

}  // namespace

bool means_no_parent(std::string_view text) {
  constexpr std::string_view words[] = {"-1",  "0",   "-1.0", "0.0", "-",    "None", "none", "nan",
                                        "NaN", "N/A", "n/a",  "na",  "#N/A", "<NA>", "Null"};
  return is_missing(text) || std::find(std::begin(words), std::end(words), text) != std::end(words);
}

void read_node_table(Assembly& assembly) {
  Records& records = assembly.main;
  IdIndex& index = assembly.index;
  records.check_filled(records.id, Role::id);
  if (const Node repeated = index.assign(std::move(records.id)); repeated != not_found) {
    const std::string_view id = index.ids()[repeated].text();
    fail("{}: the id {} is repeated; it is first at {}", records.where(repeated), quote(id),
         records.where(index.find(id)));
  }
  Layout layout{index.find_references(records.parent), {}};
  std::vector<Node> roots;
  for (Node node = 0; node < static_cast<Node>(records.size); ++node) {
    Node& parent = layout.parent[node];
    if (parent != not_found && parent != node) continue;
    const std::string_view text = records.parent[node].text();
    if (parent == not_found && !means_no_parent(text)) {
      fail("{}: node {} has the parent {}, which is not in the {}{}", records.where(node),
           quote(index.ids()[node].text()), quote(text),
           assembly.options.by.empty() ? "file" : "area", index.suggest(text));
    }
    parent = no_parent;
    roots.push_back(node);
  }
  check_roots(assembly, layout.parent, roots);

  Network& network = assembly.network;
  network.reached = records.size;
  network.layout = std::make_shared<const Layout>(std::move(layout));
  if (records.profit) network.profits = records.profit->values;
  if (records.cost) network.costs = records.cost->values;
  const std::vector<Rule> rules = read_rules(records);
  for (std::size_t i = 0; i < rules.size(); ++i)
    constrain(network.constraints, static_cast<Node>(i), rules[i]);
}

}  // namespace prunus::io

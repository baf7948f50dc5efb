#include "io/input/plan_file.hpp"

#include <algorithm>

#include "assemble/draft.hpp"
#include "io/output/csv.hpp"
#include "io/table/decimal.hpp"

namespace prunus::io {
namespace {

std::optional<bool> parse_mark(std::string_view text) {
  // Spreadsheets translate TRUE and FALSE.
  constexpr std::string_view yes[] = {"true", "yes",  "y",         "x", "t",
                                      "wahr", "vrai", "verdadero", "✓", "✔"};
  constexpr std::string_view no[] = {"false", "no", "n", "f", "falsch", "faux", "falso", "-"};
  if (text.starts_with('\'')) text.remove_prefix(1);
  if (text == "0" || text == "1") return text == "1";
  const std::string word = text == "-" ? "-" : folded(text);
  if (std::count(std::begin(yes), std::end(yes), word) > 0) return true;
  if (is_missing(text) || std::count(std::begin(no), std::end(no), word) > 0) return false;
  for (const char mark : {'.', ','}) {
    const auto number = parse_decimal(text, mark);
    if (number && (number->digits == 0 || number->to_double() == 1)) return number->digits != 0;
  }
  return std::nullopt;
}

std::unique_ptr<FileLayer> open_sheet(std::shared_ptr<const Source> source, Notes& notes) {
  if (!looks_like_json(source->text())) {
    Header header = find_header(*source, 0, {"id", "parent", "selected"});
    for (std::string& name : header.names) name = std::string(unguarded(name));
    return std::make_unique<FileLayer>(Table(std::move(source), std::move(header)));
  }
  return FileLayer::of_all(
      std::make_shared<const Features>(read_features(std::move(source), notes)));
}

/// Whether the id would have an apostrophe, had the file been written with them and kept them.
bool is_bare_formula(Cell id) {
  const std::string_view text = id.text();
  return text.find_first_of("=+-@") == 0 &&
         unguarded('\'' + std::string(text)).size() == text.size();
}

/// A spreadsheet may keep our apostrophe or drop it, and may have added one of its own.
Node find_node(const IdIndex& index, std::string_view id, bool guarded) {
  Node node = index.find_reference(guarded ? unguarded(id) : id);
  if (node == not_found) node = index.find(id);
  return node == not_found && id.starts_with('\'') ? index.find(id.substr(1)) : node;
}

}  // namespace

PlanFile::PlanFile(std::shared_ptr<const Source> source, const InputOptions& options, Notes& notes)
    : sheet_(open_sheet(std::move(source), notes)), optional_roots_(options.tree.optional_roots) {
  const Heading heading = sheet_->heading(options);
  // In GeoJSON these names make way for the user's own; in CSV the user's make way.
  const auto ours = [&](const std::string& name) {
    const std::vector<std::string>& names = heading.names;
    for (const std::string& key : {"node_" + name, name}) {
      const auto found = std::find(names.begin(), names.end(), key);
      if (sheet_->features && found != names.end()) return static_cast<int>(found - names.begin());
    }
    return sheet_->features ? find_column(names, {"node" + name, name})
                            : find_column(names, {name});
  };
  const int id = ours("id") != no_column ? ours("id") : heading.choose(Role::id, notes);
  if (id == no_column) heading.refuse_missing(Role::id);
  const int area = options.by.empty() ? no_column : heading.choose(Role::area, notes);
  if (!options.by.empty() && area == no_column) heading.refuse_missing(Role::area);
  const int wanted[] = {id, ours("parent"), find_column(heading.names, {"selected"}), area};

  std::vector<int> present;
  for (const int column : wanted) {
    if (column != no_column && std::count(present.begin(), present.end(), column) == 0)
      present.push_back(column);
  }
  std::vector<Cells> loaded = sheet_->table.load(present);
  const auto cells = [&](int column) {
    const auto found = std::find(present.begin(), present.end(), column);
    return found == present.end() ? Cells() : std::move(loaded[found - present.begin()]);
  };
  ids_ = cells(wanted[0]);
  guarded_ = !sheet_->features && std::none_of(ids_.begin(), ids_.end(), is_bare_formula);
  parents_ = cells(wanted[1]);
  read_marks(cells(wanted[2]));
  if (wanted[2] == no_column) {
    notes.note("{}: there is no column \"selected\", so every row is taken as selected",
               heading.where);
  }
  const Cells areas = cells(wanted[3]);
  const bool areas_guarded = guarded_ && std::none_of(areas.begin(), areas.end(), is_bare_formula);
  for (std::size_t row = 0; row < ids_.size(); ++row) {
    if (ids_[row].empty() && marks_[row])
      fail("{}: the row is selected, but names no node", sheet_->where(row));
    if (ids_[row].empty()) continue;
    const std::string_view name = areas.empty() ? "" : areas[row].text();
    rows_[areas_guarded ? unguarded(name) : name].push_back(static_cast<Node>(row));
  }
}

void PlanFile::read_marks(std::span<const Cell> cells) {
  marks_.assign(ids_.size(), true);
  for (std::size_t row = 0; row < cells.size(); ++row) {
    const std::optional<bool> mark = parse_mark(cells[row].text());
    if (!mark) {
      fail("{}: {} in the column \"selected\" is neither yes nor no; write 1 or 0",
           sheet_->where(row), quote(cells[row].text()));
    }
    marks_[row] = *mark;
  }
}

Selection PlanFile::select(const Area& network) const {
  const std::size_t size = network.ids.size();
  Selection selection{std::vector<std::uint8_t>(size, 0), std::vector<Node>(size, -1),
                      std::vector<Node>(size, -1)};
  IdIndex index;
  index.intern(network.ids, size);
  const auto rows = rows_.find(network.name);
  for (const Node row : rows == rows_.end() ? std::span<const Node>() : std::span(rows->second)) {
    const std::string_view id = ids_[row].text();
    const std::string_view parent_id = parents_.empty() ? "" : parents_[row].text();
    const Node node = find_node(index, id, guarded_);
    const Node parent = find_node(index, parent_id, guarded_);
    if (node == not_found && !marks_[row]) continue;
    if (node == not_found)
      fail("{}: {} is not in the network{}", sheet_->where(row), quote(id), index.suggest(id));
    if (marks_[row] && parent == not_found && !means_no_parent(parent_id)) {
      fail("{}: node {} has the parent {}, which is not in the network{}", sheet_->where(row),
           quote(id), quote(parent_id), index.suggest(parent_id));
    }
    if (selection.rows[node] >= 0 && marks_[selection.rows[node]] != marks_[row]) {
      fail("{}: {} is {}selected here, but not so at {}", sheet_->where(row), quote(id),
           marks_[row] ? "" : "un", sheet_->where(selection.rows[node]));
    }
    selection.selected[node] = marks_[row];
    selection.rows[node] = row;
    if (parent != node && parent != not_found) selection.parents[node] = parent;
  }
  if (sheet_->features) select_undrawn_roots(selection, network);
  return selection;
}

/// A line stands for its far end, so a map of lines alone has no feature for a root.
void PlanFile::select_undrawn_roots(Selection& selection, const Area& network) const {
  std::vector<bool> needed(selection.selected.size(), !optional_roots_);
  for (std::size_t node = 0; node < needed.size(); ++node) {
    if (selection.selected[node] != 0 && selection.parents[node] >= 0)
      needed[selection.parents[node]] = true;
  }
  for (const Node root : network.roots) {
    if (selection.rows[root] < 0 && needed[root]) selection.selected[root] = 1;
  }
}

std::string PlanFile::where(const Selection& selection, Node node) const {
  return selection.rows[node] < 0 ? sheet_->name() : sheet_->where(selection.rows[node]);
}

std::string PlanFile::flaw(const Selection& selection, const Area& network,
                           const Orientation& layout) const {
  for (Node node = 0; node < static_cast<Node>(selection.selected.size()); ++node) {
    if (selection.selected[node] == 0) continue;
    if (static_cast<std::size_t>(node) >= network.reached) {
      return fmt::format("{}: {} is selected, but no root reaches it", where(selection, node),
                         quote(network.id(node)));
    }
    const Node parent = selection.parents[node];
    if (parent >= 0 && parent != layout.parent[node]) {
      return fmt::format("{}: {} has the parent {}, but the network has no way to it from there",
                         where(selection, node), quote(network.id(node)),
                         quote(network.id(parent)));
    }
  }
  return "";
}

}  // namespace prunus::io

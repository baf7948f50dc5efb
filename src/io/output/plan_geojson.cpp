// Each feature of the input is written with its geometry and properties, and the results for its
// node: a line stands for the node at its far end. A node that is no feature becomes a point.
#include <fmt/format.h>

#include <algorithm>

#include "io/output/plan_writer.hpp"
#include "io/output/user_columns.hpp"
#include "io/table/decimal.hpp"

namespace prunus::io {
namespace {

const Features* features_of(const Origin& origin) {
  return file_of(origin) != nullptr ? file_of(origin)->features.get() : nullptr;
}

bool has_role(const FileLayer& sheet, std::string_view name, Role role) {
  return sheet.columns.has(role) && sheet.table.names()[sheet.columns[role]] == name;
}

/// Our property for `role` is `name`, or "node_" and that if the user's `name` means something
/// else. PlanFile prefers the longer, so if the user has that one, it must be ours too.
std::string key_for(const Area& network, const std::string& name, Role role) {
  std::string longer = "node_" + name;
  for (const FileLayer* sheet : {file_of(network.main), file_of(network.loads)}) {
    if (sheet == nullptr) continue;
    const std::vector<std::string>& names = sheet->table.names();
    const int column = sheet->features ? find_column(names, {name}) : no_column;
    if (column != no_column && column != sheet->columns[role]) return longer;
    if (std::count(names.begin(), names.end(), longer) > 0) return longer;
  }
  return name;
}

std::string geometry_of(std::span<const Point> points) {
  if (!points.front().known()) return "null";
  std::string list;
  for (const Point p : points)
    list += fmt::format("{}[{}, {}]", list.empty() ? "" : ", ", p.x, p.y);
  if (points.size() == 1) return R"({"type": "Point", "coordinates": )" + list + '}';
  return R"({"type": "LineString", "coordinates": [)" + list + "]}";
}

/// A number stays one, if JSON would write it the same way.
void append_cell(std::string& out, std::string_view cell) {
  if (cell.empty()) {
    out += "null";
  } else if (is_json_number(cell)) {
    out += cell;
  } else {
    append_json_string(out, cell);
  }
}

class FeatureWriter {
 public:
  FeatureWriter(const PlanPart& part, const UserColumns& user_columns)
      : part_(part),
        network_(*part.network),
        user_columns_(user_columns),
        values_{network_.ids},
        id_key_(key_for(network_, "id", Role::id)),
        parent_key_(key_for(network_, "parent", Role::parent)) {}

  void write(Output& output, bool& first) const {
    const auto write_all = [&](std::size_t count, const auto& append) {
      const bool opens_list = std::exchange(first, first && count == 0);
      output.write_items(count, [&](std::size_t begin, std::size_t end, std::string& out) {
        for (std::size_t i = begin; i < end; ++i)
          append(out += opens_list && i == 0 ? "\n" : ",\n", i);
      });
    };
    const bool drawn = features_of(network_.main) != nullptr;
    if (drawn)
      write_all(network_.main.size, [&](std::string& out, std::size_t i) { main_feature(out, i); });
    if (features_of(network_.loads) != nullptr) {
      write_all(network_.loads.size, [&](std::string& out, std::size_t i) {
        feature(out, network_.loads, i, network_.node_of_load[i], {});
      });
    }
    std::vector<Node> bare;
    for (Node node = 0; node < static_cast<Node>(network_.ids.size()); ++node) {
      const bool has_load = !network_.load_of_node.empty() && network_.load_of_node[node] >= 0;
      if (has_load ? features_of(network_.loads) == nullptr && (!drawn || network_.has_edges())
                   : !drawn) {
        bare.push_back(node);
      }
    }
    if (bare.empty()) return;
    const std::vector<Point> positions = network_.positions();
    const std::vector<bool> summed = UserColumns::summed_nodes(network_);
    write_all(bare.size(), [&](std::string& out, std::size_t i) {
      UserColumns::Reader reader(user_columns_, part_, summed);
      bare_node(out, bare[i], reader.cells(bare[i]), positions[bare[i]]);
    });
  }

 private:
  void main_feature(std::string& out, std::size_t record) const {
    if (!network_.has_edges())
      return feature(out, network_.main, record, static_cast<Node>(record), {});
    Node node = -1;
    for (const Node end : {network_.edges[record].from, network_.edges[record].to}) {
      if (network_.record_of(end, *part_.layout) == static_cast<Node>(record)) node = end;
    }
    const bool redrawn = record < network_.shapes.size() && !network_.shapes[record].empty();
    feature(out, network_.main, record, node, redrawn ? geometry_of(network_.shapes[record]) : "");
  }

  /// The amount of a stretch of a line, if `key` is the property that holds that of the whole.
  std::optional<Number> own_share(std::string_view key, std::size_t edge) const {
    const FileLayer& sheet = *file_of(network_.main);
    if (has_role(sheet, key, Role::cost)) return (*network_.edge_costs)[edge];
    if (has_role(sheet, key, Role::profit)) return (*network_.edge_profits)[edge];
    return std::nullopt;
  }

  void user_key(std::string& out, const std::string& key) const {
    const std::vector<std::string>& ours = part_.columns.names;
    const std::string_view name = trimmed(key);
    const bool clashes =
        name == id_key_ || name == parent_key_ || std::count(ours.begin(), ours.end(), name) > 0;
    append_json_key(out, clashes ? "input_" + key : key);
  }

  void feature(std::string& out, const Origin& origin, std::size_t record, Node node,
               std::string_view new_geometry) const {
    const Node row = origin.row(record);
    const Feature original = row >= 0 ? file_of(origin)->feature(row) : Feature();
    out += R"({"type": "Feature", )";
    // The stretches of one line cannot share an id, which a GIS takes to be unique.
    if (!original.id.empty() && new_geometry.empty())
      out += fmt::format(R"("id": {}, )", original.id);
    out += R"("properties": {)";
    const Features& features = *file_of(origin)->features;
    for (const Property& property : features.properties(original)) {
      const std::string_view key = trimmed(features.keys[property.key]);
      const auto is_replaced = [&](const std::string& ours, Role role) {
        return key == ours && (property.text.empty() || has_role(*file_of(origin), key, role));
      };
      if (is_replaced(id_key_, Role::id) || is_replaced(parent_key_, Role::parent) ||
          key == "selected")
        continue;
      user_key(out, features.keys[property.key]);
      const auto share = new_geometry.empty() ? std::nullopt : own_share(key, record);
      out += share ? share->to_string() : std::string(property.json);
    }
    const FileLayer& main = *file_of(network_.main);
    if (main.columns.has(Role::area) && (row < 0 || !file_of(origin)->columns.has(Role::area))) {
      append_json_key(out, main.table.names()[main.columns[Role::area]]);
      append_json_string(out, network_.name);
    }
    results(out, node, &origin == &network_.loads || !network_.has_edges() ? &original : nullptr,
            features);
    const std::string_view geometry = new_geometry.empty() ? original.geometry : new_geometry;
    out += fmt::format(R"(}}, "geometry": {}}})", geometry.empty() ? "null" : geometry);
  }

  /// An id that the feature has already is kept as it was written, be it a number or a string.
  void results(std::string& out, Node node, const Feature* original,
               const Features& features) const {
    append_json_key(out, id_key_);
    const auto properties =
        original != nullptr ? features.properties(*original) : std::span<const Property>();
    const auto own =
        std::find_if(properties.begin(), properties.end(), [&](const Property& property) {
          return features.keys[property.key] == id_key_ &&
                 (node < 0 || property.text == network_.id(node));
        });
    if (own != properties.end()) {
      out += own->json;
    } else {
      values_.json(out, NodeId{node});
    }
    parent_and_columns(out, node);
  }

  void parent_and_columns(std::string& out, Node node) const {
    append_json_key(out, parent_key_);
    values_.json(out, NodeId{part_.parent(node)});
    const Values values = part_.columns.of(node, network_);
    for (std::size_t i = 0; i < values.size(); ++i) {
      append_json_key(out, part_.columns.names[i]);
      values_.json(out, values[i]);
    }
  }

  void bare_node(std::string& out, Node node, std::span<const std::string_view> cells,
                 Point position) const {
    out += R"({"type": "Feature", "properties": {)";
    append_json_key(out, id_key_);
    values_.json(out, NodeId{node});
    for (std::size_t i = 0; i < cells.size(); ++i) {
      user_key(out, user_columns_.names()[i]);
      append_cell(out, cells[i]);
    }
    parent_and_columns(out, node);
    out += R"(}, "geometry": )" + geometry_of({&position, 1}) + '}';
  }

  const PlanPart& part_;
  const Area& network_;
  const UserColumns& user_columns_;
  ValueWriter values_;
  std::string id_key_;
  std::string parent_key_;
};

}  // namespace

void write_plan_geojson(Output& output, std::span<const PlanPart> parts) {
  const Area& network = *parts.front().network;
  output.text() += R"({"type": "FeatureCollection", )";
  for (const Features* features : {features_of(network.main), features_of(network.loads)}) {
    if (features == nullptr || features->crs.empty()) continue;
    output.text() += fmt::format(R"("crs": {}, )", features->crs);
    break;
  }
  output.text() += R"("features": [)";
  const UserColumns user_columns(parts.front());
  bool first = true;
  for (const PlanPart& part : parts) FeatureWriter(part, user_columns).write(output, first);
  output.text() += "\n]}\n";
}

}  // namespace prunus::io

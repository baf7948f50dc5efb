// Each feature of the input is written with its geometry and properties, and the results for its
// row: a line stands for the node at its far end, or for itself if it is built but serves none. A
// node that is no feature becomes a point, and such an edge a line.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/output/heights.hpp"
#include "io/output/plan_writer.hpp"
#include "io/output/user_columns.hpp"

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

/// `heights` may be empty.
std::string geometry_of(std::span<const Point> points, std::span<const double> heights = {}) {
  if (!points.front().known() || !points.back().known()) return "null";
  std::string list;
  for (std::size_t i = 0; i < points.size(); ++i) {
    list += fmt::format("{}[{}, {}", i == 0 ? "" : ", ", points[i].x, points[i].y);
    list += heights.empty() ? "]" : fmt::format(", {}]", heights[i]);
  }
  if (points.size() == 1) return R"({"type": "Point", "coordinates": )" + list + '}';
  return R"({"type": "LineString", "coordinates": [)" + list + "]}";
}

/// The member as the input has it, if that is true; and none for what GeoJSON assumes anyway.
void append_crs(std::string& out, const Area& area) {
  const FileLayer* const layer = placed_layer(area);
  if (layer == nullptr) return;
  const std::string& definition = layer->system().definition;
  if (layer->drawn() && !layer->features->crs.empty()) {
    out += fmt::format(R"("crs": {}, )", layer->features->crs);
  } else if (!definition.empty() && definition != System::wgs84().definition) {
    append_json_string(out += R"("crs": {"type": "name", "properties": {"name": )", definition);
    out += "}}, ";
  }
}

class FeatureWriter {
 public:
  FeatureWriter(const PlanPart& part, const UserColumns& user_columns, bool with_edges)
      : part_(part),
        network_(part.area()),
        user_columns_(user_columns),
        values_(part.writer()),
        with_edges_(with_edges),
        id_key_(key_for(network_, "id", Role::id)),
        parent_key_(key_for(network_, "parent", Role::parent)),
        heights_(shape_heights(network_)) {
    if (features_of(network_.main) != nullptr && network_.has_edges()) place_root_charges();
  }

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
        feature(out, network_.loads, i, network_.node_of_load[i], -1, {});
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
    for (std::size_t row = network_.ids.size(); !drawn && row < part_.size(); ++row)
      bare.push_back(static_cast<Node>(row));
    bare.insert(bare.end(), idle_roots_.begin(), idle_roots_.end());
    if (bare.empty()) return;
    const std::vector<Point> positions = network_.positions();
    const std::vector<bool> summed = UserColumns::summed_nodes(network_);
    write_all(bare.size(), [&](std::string& out, std::size_t i) {
      UserColumns::Reader reader(user_columns_, part_, summed);
      bare_row(out, bare[i], reader.typed_cells(bare[i]), positions);
    });
  }

 private:
  /// What a root that is no feature costs is on a line that is built from it, or else on a new
  /// point.
  void place_root_charges() {
    std::map<Node, bool> placed;
    for (Node node = 0; node < static_cast<Node>(network_.reached); ++node) {
      const bool has_load = !network_.load_of_node.empty() && network_.load_of_node[node] >= 0;
      if (!has_load && part_.parent(node) == no_parent && part_.pays_for_node(node))
        placed[node] = false;
    }
    for (Node edge = 0; !placed.empty() && edge < static_cast<Node>(network_.edges.size());
         ++edge) {
      const Node row = part_.row_of_edge(edge);
      const auto root = placed.find(part_.parent(row));
      if (root != placed.end() && part_.is_selected(row) && !std::exchange(root->second, true))
        root_of_line_[edge] = root->first;
    }
    for (const auto& [root, on_a_line] : placed) {
      if (!on_a_line) idle_roots_.push_back(root);
    }
  }

  /// The node whose charge a feature shows: each node's is on one feature only.
  Node charged_node(const Origin& origin, std::size_t record, Node plan_row, Node edge) const {
    if (edge >= 0) return root_of_line_.contains(edge) ? root_of_line_.at(edge) : -1;
    if (plan_row < 0 || &origin == &network_.main) return plan_row;
    const bool first = network_.load_of_node[plan_row] == static_cast<Node>(record);
    return first && (network_.has_edges() || features_of(network_.main) == nullptr) ? plan_row : -1;
  }

  void main_feature(std::string& out, std::size_t record) const {
    if (!network_.has_edges())
      return feature(out, network_.main, record, static_cast<Node>(record), -1, {});
    const auto edge = static_cast<Node>(record);
    const bool redrawn = record < network_.shapes.size() && !network_.shapes[record].empty();
    const auto heights = record < heights_.size() ? heights_[record] : std::span<const double>();
    feature(out, network_.main, record, part_.row_of_edge(edge), edge,
            redrawn ? geometry_of(network_.shapes[record], heights) : "");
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
    const bool clashes = name == id_key_ || name == parent_key_ ||
                         (with_edges_ && name == edge_name_column) ||
                         std::count(ours.begin(), ours.end(), name) > 0;
    append_json_key(out, clashes ? "input_" + key : key);
  }

  void feature(std::string& out, const Origin& origin, std::size_t record, Node plan_row, Node edge,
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
          key == "selected" || property.key >= features.keys.size() - features.nested_keys)
        continue;
      user_key(out, features.keys[property.key]);
      const auto share = new_geometry.empty() ? std::nullopt : own_share(key, record);
      out += share ? share->to_string() : std::string(property.json);
    }
    const FileLayer& main =
        *file_of(network_.main.layer->is_blank() ? network_.loads : network_.main);
    if (main.columns.has(Role::area) && (row < 0 || !file_of(origin)->columns.has(Role::area))) {
      append_json_key(out, main.table.names()[main.columns[Role::area]]);
      append_json_string(out, network_.name);
    }
    append_id(out, part_.node(plan_row), edge < 0 ? &original : nullptr, features);
    // Where lines are not drawn, a point stands for its edge as well.
    const Node node = charged_node(origin, record, plan_row, edge);
    const bool with_edge =
        node >= 0 && network_.has_edges() && features_of(network_.main) == nullptr;
    parent_and_columns(out, plan_row, edge,
                       part_.values(plan_row, with_edge ? part_.record(node) : edge, node));
    const std::string_view geometry = new_geometry.empty() ? original.geometry : new_geometry;
    out += fmt::format(R"(}}, "geometry": {}}})", geometry.empty() ? "null" : geometry);
  }

  /// An id that the feature has already is kept as it was written, be it a number or a string.
  void append_id(std::string& out, Node node, const Feature* original,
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
  }

  void parent_and_columns(std::string& out, Node row, Node edge, const Values& values) const {
    append_json_key(out, parent_key_);
    values_.json(out, NodeId{part_.parent(row)});
    if (with_edges_) {
      append_json_key(out, edge_name_column);
      values_.json(out, EdgeId{edge});
    }

    for (std::size_t i = 0; i < values.size(); ++i) {
      append_json_key(out, part_.columns.names[i]);
      values_.json(out, values[i]);
    }
  }

  void bare_row(std::string& out, Node row, std::span<const Datum> cells,
                std::span<const Point> positions) const {
    const Node node = part_.node(row);
    out += R"({"type": "Feature", "properties": {)";
    append_json_key(out, id_key_);
    values_.json(out, NodeId{node});
    for (std::size_t i = 0; i < cells.size(); ++i) {
      user_key(out, user_columns_.names()[i]);
      append_json_value(out, cells[i]);
    }
    // Where lines are drawn, they name the edges.
    const Node edge = features_of(network_.main) != nullptr ? -1 : part_.record(row);
    parent_and_columns(out, row, edge, part_.values(row, network_.has_edges() ? edge : -1, node));
    const Edge ends = node < 0 ? network_.edges[part_.record(row)] : Edge{node, node};
    const Point places[] = {positions[ends.from], positions[ends.to]};
    out += R"(}, "geometry": )" + geometry_of(std::span(places).first(node < 0 ? 2 : 1)) + '}';
  }

  const PlanPart& part_;
  const Area& network_;
  const UserColumns& user_columns_;
  ValueWriter values_;
  bool with_edges_;
  std::string id_key_;
  std::string parent_key_;
  std::vector<std::vector<double>> heights_;
  std::map<Node, Node> root_of_line_;
  std::vector<Node> idle_roots_;
};

}  // namespace

NamedTypes write_plan_geojson(Output& output, std::span<const PlanPart> parts) {
  const Area& network = parts.front().area();
  output.text() += R"({"type": "FeatureCollection", )";
  append_crs(output.text(), network);
  output.text() += R"("features": [)";
  const bool with_edges = names_edges(parts);
  const UserColumns user_columns(parts.front(), with_edges, UserColumns::typed);
  bool first = true;
  for (const PlanPart& part : parts)
    FeatureWriter(part, user_columns, with_edges).write(output, first);
  output.text() += "\n]}\n";
  NamedTypes types;
  for (std::size_t i = 0; i < user_columns.names().size(); ++i)
    types.emplace(user_columns.names()[i], user_columns.type(i));
  return types;
}

}  // namespace prunus::io

#include "report/nodes.hpp"

#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

namespace prunus::report {
namespace {

/// The same bits as Flag in page/network.js.
enum Flag : std::uint8_t { chosen = 1, required = 2, forbidden = 4, existing = 8 };

json::Value flags_json(const Answer& answer, const Sketch& sketch) {
  static_assert(chosen == 1, "Plan::selected() gives this bit");
  std::vector<std::uint8_t> flags =
      answer.plan ? answer.plan->selected() : std::vector<std::uint8_t>(answer.tree.size());
  const Constraints& constraints = answer.tree.constraints();
  for (const Node node : constraints.required) flags[node] |= required;
  for (const Node node : constraints.forbidden) flags[node] |= forbidden;
  for (const Node node : constraints.existing) flags[node] |= existing;
  return json::array(sketch.nodes, [&](Node node) { return std::to_string(flags[node]); });
}

json::Value column_json(const Column& column, const Sketch& sketch) {
  const std::vector<double> values = column.to_doubles();
  return json::array(sketch.nodes, [&](Node node) { return json::real(values[node]); });
}

}  // namespace

json::Value id_json(const Answer& answer, Node node) {
  return json::text(answer.id ? answer.id(node) : std::to_string(node));
}

json::Value nodes_json(const Answer& answer, const Sketch& sketch) {
  json::Array x, y;
  for (const Node node : sketch.nodes) {
    const auto point = answer.position ? answer.position(node) : std::nullopt;
    const bool known = point && std::isfinite(point->x) && std::isfinite(point->y);
    x.add(known ? json::real(point->x, 11) : json::null);
    y.add(known ? json::real(point->y, 11) : json::null);
  }
  return json::object({
      {"id", json::array(sketch.nodes, [&](Node node) { return id_json(answer, node); })},
      {"parent", json::array(sketch.parents, [](Place place) { return std::to_string(place); })},
      {"profit", column_json(answer.tree.profits(), sketch)},
      {"cost", column_json(answer.tree.costs(), sketch)},
      {"flags", flags_json(answer, sketch)},
      {"x", x.value()},
      {"y", y.value()},
  });
}

}  // namespace prunus::report

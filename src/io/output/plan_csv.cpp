#include "io/output/csv.hpp"
#include "io/output/plan_writer.hpp"
#include "io/output/user_columns.hpp"

namespace prunus::io {
namespace {

/// Empty if the rows are in the order of the nodes.
std::vector<Node> row_order(const PlanPart& part) {
  std::vector<Node> order = part.columns.order;
  if (order.empty()) return order;
  std::vector<bool> placed(part.network->ids.size(), false);
  for (const Node node : order) placed[node] = true;
  for (std::size_t node = 0; node < placed.size(); ++node) {
    if (!placed[node]) order.push_back(static_cast<Node>(node));
  }
  return order;
}

}  // namespace

void write_plan_csv(Output& output, std::span<const PlanPart> parts, bool raw_text) {
  const UserColumns user_columns(parts.front());
  output.text() += "id,parent";
  for (const std::string& name : user_columns.names())
    append_csv_text(output.text() += ',', name, raw_text);
  for (const std::string& name : parts.front().columns.names)
    append_csv(output.text() += ',', name);
  output.text() += '\n';
  for (const PlanPart& part : parts) {
    const Area& network = *part.network;
    const ValueWriter writer{network.ids, raw_text};
    const std::vector<Node> order = row_order(part);
    const std::vector<bool> summed = UserColumns::summed_nodes(network);
    output.write_items(network.ids.size(),
                       [&](std::size_t begin, std::size_t end, std::string& out) {
                         UserColumns::Reader reader(user_columns, part, summed);
                         for (std::size_t row = begin; row < end; ++row) {
                           const Node node = order.empty() ? static_cast<Node>(row) : order[row];
                           writer.csv(out, NodeId{node});
                           writer.csv(out += ',', NodeId{part.parent(node)});
                           for (const std::string_view cell : reader.cells(node))
                             append_csv_text(out += ',', cell, raw_text);
                           for (const Value& value : part.columns.of(node, network))
                             writer.csv(out += ',', value);
                           out += '\n';
                         }
                       });
  }
}

}  // namespace prunus::io

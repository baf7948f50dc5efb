#include "io/output/csv.hpp"
#include "io/output/plan_writer.hpp"
#include "io/output/user_columns.hpp"

namespace prunus::io {

void write_plan_csv(Output& output, std::span<const PlanPart> parts, bool raw_text) {
  const bool with_edges = names_edges(parts);
  const UserColumns user_columns(parts.front(), with_edges);
  output.text() += "id,parent";
  for (const std::string& name : user_columns.names())
    append_csv_text(output.text() += ',', name, raw_text);
  if (with_edges) (output.text() += ',') += edge_name_column;
  for (const std::string& name : parts.front().columns.names)
    append_csv(output.text() += ',', name);
  output.text() += '\n';
  for (const PlanPart& part : parts) {
    const ValueWriter writer = part.writer(raw_text);
    const std::vector<Node> order = part.row_order();
    const std::vector<bool> summed = UserColumns::summed_nodes(part.area());
    output.write_items(part.size(), [&](std::size_t begin, std::size_t end, std::string& out) {
      UserColumns::Reader reader(user_columns, part, summed);
      for (std::size_t place = begin; place < end; ++place) {
        const Node row = order.empty() ? static_cast<Node>(place) : order[place];
        writer.csv(out, NodeId{part.node(row)});
        writer.csv(out += ',', NodeId{part.parent(row)});
        for (const std::string_view cell : reader.cells(row))
          append_csv_text(out += ',', cell, raw_text);
        if (with_edges) writer.csv(out += ',', EdgeId{part.record(row)});
        for (const Value& value : part.values(row)) writer.csv(out += ',', value);
        out += '\n';
      }
    });
  }
}

}  // namespace prunus::io

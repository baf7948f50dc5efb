// What the fuzzers of whole files share: read, build a tree, write a plan, and read that back.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

#include "assemble/spanning.hpp"
#include "io/input/input_files.hpp"
#include "io/input/plan_file.hpp"
#include "io/output/plan_writer.hpp"

namespace prunus::io {

inline void expect(bool holds) {
  if (!holds) std::abort();
}

/// Whatever we write we must be able to read, and it must say what was meant.
inline void check_plan_files(const Area& network, const Orientation& layout,
                             const InputOptions& options) {
  const auto selected = [](Node node) { return Values{std::int64_t{node % 2}}; };
  const PlanPart part{&network, &layout, {{"selected"}, selected, {std::int64_t{0}}}};
  for (const bool geojson : {false, true}) {
    Output output;
    geojson ? write_plan_geojson(output, {&part, 1}) : write_plan_csv(output, {&part, 1}, false);
    Notes notes;
    const PlanFile file(Source::decode("plan", output.text(), "", notes), options, notes);
    const Selection selection = file.select(network);
    for (Node node = 0; node < static_cast<Node>(network.reached); ++node) {
      if (layout.parent[node] == no_parent) continue;
      expect(selection.selected[node] == node % 2 &&
             selection.parents[node] == layout.parent[node]);
    }
  }
}

/// Only InputError and the library's errors may come of bad input, and only before writing.
inline void round_trip(const std::string& main, const std::string& nodes,
                       const InputOptions& options) {
  Notes notes;
  std::optional<InputFiles> dataset;
  try {
    dataset.emplace(Source::decode("main", main, "", notes),
                    nodes.empty() ? nullptr : Source::decode("nodes", nodes, "", notes), options,
                    notes);
  } catch (const InputError&) {
    return;
  }
  for (std::size_t area = 0; area < dataset->area_count(); ++area) {
    Area network;
    std::shared_ptr<const Orientation> layout;
    try {
      network = dataset->take_area(area, notes);
      layout = network.orientation ? network.orientation
                                   : std::make_shared<const Orientation>(
                                         spanning_tree(network, Spanning::shortest_path));
      expect(build_tree(network, *layout, options).size() == network.reached);
    } catch (const InputError&) {
      continue;
    } catch (const Error& error) {
      expect(error.cause() == Cause::cycle
                 ? !network.has_edges()
                 : error.cause() == Cause::conflict || error.cause() == Cause::infeasible);
      continue;
    }
    check_plan_files(network, *layout, options);
  }
}

}  // namespace prunus::io

#include "cli/files.hpp"

#include <algorithm>
#include <list>

#include "cli/plan_rows.hpp"
#include "cli/report_page.hpp"
#include "io/input/open_input.hpp"
#include "io/output/csv.hpp"

namespace prunus::cli {
namespace {

using Areas = std::vector<const Solved*>;

/// One table for all the areas, with the --by column first.
template <class ListingOf>
void write_listing(io::Output& output, const Settings& settings, const Areas& areas,
                   const ListingOf& listing_of) {
  const auto prefix = [&](std::string_view area) {
    std::string cell;
    if (!settings.input.by.empty()) io::append_csv_text(cell, area, settings.raw_text), cell += ',';
    return cell;
  };
  output.text() += prefix(settings.input.by);
  // That of a network may have more columns than that of a tree.
  const std::vector<std::string>& columns =
      listing_of(*std::ranges::max(areas, {}, [&](const Solved* area) {
        return listing_of(*area).columns.size();
      })).columns;
  for (const std::string& name : columns) output.text() += name + ',';
  output.text().back() = '\n';
  for (const Solved* solved : areas) {
    const io::Listing& listing = listing_of(*solved);
    std::optional<io::EdgeNames> edges;
    if (listing.columns.back() == io::edge_name_column) edges.emplace(*solved->area);
    const io::ValueWriter writer{solved->area->ids, settings.raw_text, edges ? &*edges : nullptr};
    writer.csv_rows(output, listing, prefix(solved->area->name), columns.size());
  }
}

void write_output(io::Output& output, const Job& job, const Areas& areas) {
  if (job.info.writes_table) {
    return write_listing(output, job.settings, areas, [](const Solved& area) -> const io::Listing& {
      return *area.answer.table;
    });
  }
  std::vector<io::PlanPart> parts;
  parts.reserve(areas.size());
  for (const Solved* area : areas) parts.push_back(plan_rows(*area, job.settings));
  if (job.settings.output_is_geojson()) return io::write_plan_geojson(output, parts);
  io::write_plan_csv(output, parts, job.settings.raw_text);
}

}  // namespace

void check_files(const Job& job) {
  const Settings& settings = job.settings;
  const std::string output = io::folded(settings.output);
  for (const char* other : {".xlsx", ".xls", ".ods", ".shp", ".gpkg", ".kml", ".parquet", ".html",
                            ".gz", ".zip", ".tsv", ".pdf"}) {
    if (output.ends_with(other)) io::fail("--output writes .csv or .geojson, not {}", other);
  }
  if (job.info.writes_table && settings.output_is_geojson()) {
    io::fail("--output: {} writes a table, so name a .csv file", job.info.name);
  }
  std::vector<std::string> inputs;
  for (const std::string& input :
       {settings.input.file, settings.input.nodes_file, job.command.plan_file()}) {
    for (std::string& path : io::paths_of_input(input)) inputs.push_back(std::move(path));
  }
  if (std::count(std::begin(inputs), std::end(inputs), "-") > 1)
    io::fail("only one file can be standard input");
  if (std::count(settings.output_paths.begin(), settings.output_paths.end(), "-") > 0) {
    io::fail("standard output is for the answer; name a file, or /dev/stdout to have both");
  }
  io::check_output_paths(settings.output_paths, inputs);
}

void write_files(const Job& job, std::span<const Outcome> outcomes, const io::Notes& notes) {
  Areas areas;
  for (const Outcome& outcome : outcomes) {
    if (outcome.solved) areas.push_back(outcome.solved.get());
  }
  if (areas.empty()) return;
  const Settings& settings = job.settings;
  std::list<io::Output> outputs;
  if (!settings.output.empty()) write_output(outputs.emplace_back(settings.output), job, areas);
  const std::vector<SideFile>& files = areas.front()->answer.files;
  for (std::size_t i = 0; i < files.size(); ++i) {
    write_listing(
        outputs.emplace_back(files[i].path), settings, areas,
        [i](const Solved& area) -> const io::Listing& { return area.answer.files[i].rows; });
  }
  if (!settings.report.empty())
    outputs.emplace_back(settings.report).text() = report_html(job, areas, notes);
  for (io::Output& output : outputs) output.finish();
  for (io::Output& output : outputs) output.commit();
}

}  // namespace prunus::cli

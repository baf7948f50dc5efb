#include "cli/settings.hpp"

#include <charconv>

#include "io/messages.hpp"

namespace prunus::cli {
namespace {

char parse_separator(const std::string& value) {
  if (value == "tab" || value == "\\t") return '\t';
  if (value == "comma") return ',';
  if (value == "semicolon") return ';';
  if (value == "bar") return '|';
  if (value == "space") return ' ';
  if (value.size() != 1 || value.find_first_of("\"\r\n") == 0 || (value[0] & 0x80) != 0) {
    io::fail("{} is not one character such as , ; or |, nor the word tab", io::quote(value));
  }
  return value[0];
}

char parse_decimal_mark(const std::string& value) {
  if (value == "." || value == "point") return '.';
  if (value == "," || value == "comma") return ',';
  io::fail("{} is neither . nor ,", io::quote(value));
}

unsigned parse_threads(const std::string& value) {
  unsigned count = 0;
  const char* const end = value.data() + value.size();
  if (std::from_chars(value.data(), end, count).ptr != end || count < 1 || count > 1024) {
    io::fail("{} is not a whole number from 1 to 1024", io::quote(value));
  }
  return count;
}

void declare_network(Flags& flags, Settings& settings) {
  io::InputOptions& input = settings.input;
  flags.group("The network");
  flags.texts("--root", "ID", "where edges start: an id, or X,Y (repeatable)", input.roots);
  flags.toggle("--any-root", "the best tree anywhere, in place of --root", input.any_root);
  flags.text("--nodes", "FILE", "profits and node costs, by id or as points", input.nodes_file);
  flags.number("--root-cost", "C", "added once to the cost of a plan (0)", input.tree.root_cost);
  flags.number("--profit-scale", "K", "multiplies each profit (1)", input.profit_scale);
  flags.number("--cost-scale", "K", "multiplies each cost, but not the root cost (1)",
               input.cost_scale);
  flags.toggle("--unit-cost", "every node costs 1, so a ratio is a mean", input.unit_cost);
  flags.toggle("--optional-roots", "a plan may leave out a root, or build nothing",
               input.tree.optional_roots);
  flags.text("--by", "COL", "solve each area in this column by itself", input.by);
  flags.measure("--snap", "D", "the ends of lines this close meet (0.01 m)", input.snap);
  flags.measure("--reach", "D", "a point this close joins the nearest line (100 m)", input.reach);

  flags.group("Constraints");
  flags.texts("--require", "ID", "a node that must be in the plan (repeatable)", input.required);
  flags.texts("--forbid", "ID", "a node that must not be (repeatable)", input.forbidden);
  flags.text("--constraint", "COL", "holds required, forbidden, existing or nothing",
             input.constraint);
}

void declare_search(Flags& flags, Settings& settings) {
  flags.group("Loops and limits");
  flags.choice<std::optional<Routing>>("--loops", "search every route (best), or use one tree",
                                       settings.routing,
                                       {{"best", Routing::search},
                                        {"shortest-path", Routing::shortest_path},
                                        {"min-spanning", Routing::min_spanning},
                                        {"refuse", std::nullopt}});
  flags.measure("--time-limit", "S", "search on until a proof, for at most S seconds in all",
                settings.time_limit);
  flags.number("--gap", "G", "stop once the bound is within this fraction, such as 0.01",
               settings.gap);
}

void declare_format(Flags& flags, io::InputOptions& input) {
  flags.group("Columns and format, where the guess is wrong");
  flags.text("--id", "COL", "each node's id", input.id);
  flags.text("--parent", "COL", "its parent's id", input.parent);
  flags.text("--from", "COL", "one end of each edge", input.from);
  flags.text("--to", "COL", "the other end", input.to);
  flags.text("--profit", "COL", "what a node brings", input.profit);
  flags.text("--cost", "COL", "what it takes to build it", input.cost);
  flags.add({"--separator", "CHAR", "such as , ; | or tab",
             [&input](const std::string& value) { input.separator = parse_separator(value); }});
  flags.add({"--decimal", "CHAR", "the decimal mark: . or ,",
             [&input](const std::string& value) { input.decimal = parse_decimal_mark(value); }});
  flags.text("--encoding", "NAME", "such as utf-8, utf-16 or windows-1252", input.encoding);
  flags.text("--crs", "NAME", "the coordinate system, such as EPSG:25832, or planar", input.crs);
}

}  // namespace

void Settings::declare(Flags& flags) {
  declare_network(flags, *this);
  declare_search(flags, *this);
  declare_format(flags, input);
  flags.group("Output");
  flags.toggle("--json", "print the answer as one JSON object", json);
  flags.output_file("--output", "FILE", "write the results as .csv, .xlsx, .geojson or .gpkg",
                    output);
  flags.output_file("--report", "FILE.html", "write a page that shows the answer", report);
  flags.toggle("--raw-text", "no apostrophe before cells that look like formulas", raw_text);
  flags.toggle("--timings", "give the seconds spent on each stage", timings);
  flags.add({"--threads", "N", "how many to use (one for each processor)",
             [this](const std::string& value) { threads = parse_threads(value); }});
}

void Settings::check() const {
  if (input.unit_cost && !input.cost.empty()) io::fail("give --cost or --unit-cost, not both");
  if (gap.sign() < 0) io::fail("--gap: {} is negative", gap.to_string());
  if (!input.any_root) return;
  if (!input.roots.empty()) io::fail("give --root or --any-root, not both");
  if (routing && routing != Routing::search)
    io::fail("the spanning trees of --loops grow from a root, so give --root, not --any-root");
}

}  // namespace prunus::cli

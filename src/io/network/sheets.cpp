#include "io/network/sheets.hpp"

#include <algorithm>

namespace prunus::io {
namespace {

bool is_node_table(const Heading& heading) {
  const InputOptions& options = heading.options;
  if (!options.parent.empty()) return true;
  if (!options.from.empty() || !options.to.empty()) return false;
  const bool has_ends = heading.offers(Role::from) && heading.offers(Role::to);
  if (heading.offers(Role::parent)) return !has_ends || options.roots.empty();
  // With neither, this decides only which column is reported as missing.
  return !has_ends && options.roots.empty() &&
         find_column(heading.names, {"from", "to"}) == no_column;
}

/// A feature with no geometry is a line if it names an end.
bool is_line(const Features& features, const Feature& feature, const std::vector<bool>& names_end) {
  if (feature.kind != Feature::Kind::none) return feature.kind == Feature::Kind::line;
  const auto properties = features.properties(feature);
  return std::any_of(properties.begin(), properties.end(),
                     [&](const Property& p) { return names_end[p.key] && !p.text.empty(); });
}

/// The lines as the main sheet and the points as the loads; either may be null.
Sheets split_features(const std::shared_ptr<const Features>& features,
                      const InputOptions& options) {
  std::vector<bool> names_end;
  for (const std::string& key : features->keys) {
    names_end.push_back(find_column({key}, names_for(Role::to, options)) != no_column);
  }
  std::vector<std::size_t> lines;
  std::vector<std::size_t> points;
  for (std::size_t i = 0; i < features->list.size(); ++i) {
    (is_line(*features, features->list[i], names_end) ? lines : points).push_back(i);
  }
  Sheets sheets;
  if (!lines.empty()) sheets.main = std::make_unique<Sheet>(features, std::move(lines));
  if (!points.empty()) sheets.loads = std::make_unique<Sheet>(features, std::move(points));
  return sheets;
}

std::unique_ptr<Sheet> open_table(std::shared_ptr<const Source> source,
                                  const InputOptions& options) {
  Header header = find_header(*source, options.separator, expected_names(options));
  return std::make_unique<Sheet>(Table(std::move(source), std::move(header)));
}

Sheets open_main(std::shared_ptr<const Source> source, const InputOptions& options, Notes& notes) {
  if (!looks_like_json(source->text())) return {open_table(std::move(source), options), nullptr};
  const auto features = std::make_shared<const Features>(read_features(std::move(source), notes));
  const Heading heading{features->keys, features->source->name(), options};
  if (heading.offers(Role::parent) && is_node_table(heading))
    return {Sheet::of_all(features), nullptr};
  Sheets sheets = split_features(features, options);
  if (!sheets.main) {
    fail(
        "{}: there are no lines, and the points have no \"parent\"; give the lines as the file, "
        "and "
        "the points with --nodes",
        features->source->name());
  }
  return sheets;
}

std::unique_ptr<Sheet> open_loads(std::shared_ptr<const Source> source, const InputOptions& options,
                                  Notes& notes) {
  if (!looks_like_json(source->text())) return open_table(std::move(source), options);
  const auto features = std::make_shared<const Features>(read_features(std::move(source), notes));
  Sheets sheets = split_features(features, options);
  if (!sheets.loads)
    fail("{}: --nodes needs points, but it has only lines", features->source->name());
  return std::move(sheets.loads);
}

class Casting {
 public:
  Casting(Sheets& sheets, const InputOptions& options, Notes& notes)
      : main_(*sheets.main), loads_(sheets.loads.get()), options_(options), notes_(notes) {}

  void run() {
    const Heading heading = main_.heading(options_);
    if (is_node_table(heading) && (!main_.features || heading.offers(Role::parent))) {
      require(main_, Role::parent);
      require(main_, Role::id);
    } else {
      cast_edges(heading);
    }
    if (loads_ != nullptr) cast_load_ids();
    if (!options_.by.empty()) require(main_, Role::area);
    if (!options_.by.empty() && loads_ != nullptr) offer(*loads_, Role::area);
    if (!options_.constraint.empty()) require_in_either(Role::constraint, main_);
    require_in_either(Role::profit, loads_ != nullptr ? *loads_ : main_);
    if (!options_.unit_cost) cast_costs();
  }

 private:
  bool offer(Sheet& sheet, Role role) {
    sheet.columns[role] = sheet.heading(options_).choose(role, notes_);
    return sheet.columns.has(role);
  }

  void require(Sheet& sheet, Role role) {
    if (!offer(sheet, role)) sheet.heading(options_).refuse_missing(role);
  }

  void require_in_either(Role role, const Sheet& likely) {
    const bool in_loads = loads_ != nullptr && offer(*loads_, role);
    if (!offer(main_, role) && !in_loads) likely.heading(options_).refuse_missing(role);
  }

  bool has_drawn_lines() const { return main_.features && !main_.columns.has(Role::parent); }

  void cast_edges(const Heading& heading) {
    const bool by_ids = !options_.from.empty() || !options_.to.empty() ||
                        (heading.offers(Role::from) && heading.offers(Role::to));
    if (by_ids || !main_.features) {
      require(main_, Role::from);
      require(main_, Role::to);
    }
    if (options_.roots.empty()) {
      fail("{}: edges have no direction, so say where the network starts with --root ID{}",
           main_.file(), main_.features ? " or --root X,Y" : "");
    }
  }

  void cast_load_ids() {
    if (offer(*loads_, Role::id)) return;
    const Heading heading = loads_->heading(options_);
    if (!has_drawn_lines() || !options_.id.empty()) heading.refuse_missing(Role::id);
    if (!options_.by.empty() && !heading.offers(Role::area)) {
      fail("{}: the points have no ids, so --by needs each to name its area in {}", heading.where,
           quote(options_.by));
    }
  }

  void cast_costs() {
    // On a node, a name such as "length" or "weight" is seldom a cost.
    const bool named = !options_.cost.empty();
    const bool loads_say_cost =
        loads_ != nullptr && find_column(loads_->table.names(), {"cost"}) != no_column;
    const bool in_loads =
        loads_ != nullptr && (named || loads_say_cost) && offer(*loads_, Role::cost);
    if (loads_say_cost && !in_loads) {
      notes_.warn("{}: the column \"cost\" is not read, since --cost names {}", loads_->file(),
                  quote(options_.cost));
    }
    if (offer(main_, Role::cost)) return;
    if (has_drawn_lines() && (!named || in_loads)) {
      notes_.note("{}: the lines have no cost, so it is their length in {}", main_.file(),
                  main_.features->metric.degrees ? "metres" : "the unit of the coordinates");
    } else if (!in_loads) {
      main_.heading(options_).refuse_missing(Role::cost);
    }
  }

  Sheet& main_;
  Sheet* loads_;
  const InputOptions& options_;
  Notes& notes_;
};

}  // namespace

Sheets open_sheets(std::shared_ptr<const Source> main, std::shared_ptr<const Source> nodes,
                   const InputOptions& options, Notes& notes) {
  Sheets sheets = open_main(std::move(main), options, notes);
  if (nodes) {
    if (sheets.loads && nodes->text() != sheets.main->features->source->text()) {
      notes.warn("{}: its points are left out, since --nodes gives the nodes", sheets.main->file());
    }
    sheets.loads = open_loads(std::move(nodes), options, notes);
  }
  if (sheets.loads && sheets.main->features && sheets.loads->features &&
      !sheets.main->features->points.empty() && !sheets.loads->features->points.empty() &&
      sheets.main->features->system != sheets.loads->features->system) {
    const int system = sheets.main->features->system;
    notes.warn(
        "{} and {} have different coordinate systems; convert the second with: ogr2ogr -t_srs "
        "EPSG:{}",
        sheets.main->file(), sheets.loads->file(), system > 0 ? std::to_string(system) : "CODE");
  }
  Casting(sheets, options, notes).run();
  return sheets;
}

}  // namespace prunus::io

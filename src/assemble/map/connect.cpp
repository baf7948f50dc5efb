// Lines and points become an edge table and its loads. Ids settle what they can; positions the
// rest.
#include <algorithm>

#include "assemble/draft.hpp"
#include "assemble/map/snap.hpp"
#include "assemble/workers.hpp"
#include "core/door.hpp"

namespace prunus::assemble {
namespace {

/// Lengths are kept to the micrometre.
Column length_column(std::span<const double> lengths) {
  Buffer<detail::Int128> millionths(lengths.size());
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    millionths[i] = static_cast<detail::Int128>(std::round(lengths[i] * 1e6));
  }
  return detail::make_column(std::move(millionths), Number(1) / 1'000'000);
}

/// A fraction of `whole`, to nine significant digits.
Number share(const Number& whole, double fraction) {
  const double value = whole.to_double();
  if (fraction >= 1 || !std::isnormal(value)) return whole;
  const int exponent = static_cast<int>(std::floor(std::log10(std::abs(value)))) - 8;
  const long double units = value * fraction / std::pow(10.0L, exponent);
  return std::llround(units) * detail::power(10, exponent);
}

Cell cell_at(const Cells& cells, std::size_t i) { return cells.empty() ? Cell("") : cells[i]; }

/// An edge that the lines and points give.
struct Link {
  Node record;  // of its line, or -1 if it joins a point
  Cell from;
  Cell to;
  /// How much of the line's amounts falls before its start, and before its end.
  double since;
  double until;
};

class Connector {
 public:
  explicit Connector(Draft& draft)
      : draft_(draft),
        lines_(draft.main),
        points_(draft.loads),
        metric_(*draft.main.layer->metric()) {}

  void run() {
    measure_lines();
    const bool all_named = name_ends();
    choose_places(all_named);
    if (all_named && places_.empty()) return;
    Snapped snapped = snap_lines(snap_input(), given_.size(), places_, metric_, draft_.options.snap,
                                 draft_.options.workers);
    junction_ids_.resize(snapped.junctions, Cell(""));
    std::copy(given_.ids().begin(), given_.ids().end(), junction_ids_.begin());
    name_junctions(snapped.taps);
    link_stretches(snapped.stretches);
    link_points(snapped.taps);
    replace_records();
  }

 private:
  Shape line(std::size_t record) const { return lines_.layer->shape(lines_.row(record)); }

  /// An id that the files do not use.
  Cell fresh_id(std::string_view kind, std::size_t number) {
    std::string id = worded("{}-{}", kind, number);
    while (given_.find(id) != not_found || point_ids_.find(id) != not_found) id += '+';
    return Cell(draft_.area.store.keep(std::move(id)));
  }

  void measure_lines() {
    if (lines_.cost || draft_.options.unit_cost) return;
    std::vector<double> lengths(lines_.size);
    draft_.options.workers.blocks(lines_.size, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        if (line(i).kind == Shape::Kind::none)
          fail(lines_.at(i), "the line has neither a cost nor a geometry");
        lengths[i] = line(i).length(metric_);
      }
    });
    lines_.cost = Amounts{length_column(lengths), {}};
  }

  /// Returns whether every end has an id.
  bool name_ends() {
    std::vector<Cell> named;
    for (std::size_t i = 0; i < lines_.size; ++i) {
      const std::size_t before = named.size();
      for (const Cell end : {cell_at(lines_.from, i), cell_at(lines_.to, i)}) {
        if (!end.empty()) named.push_back(end);
      }
      if (named.size() < before + 2 && line(i).kind == Shape::Kind::none) {
        fail(lines_.at(i), "the line has neither ids for its ends nor a geometry");
      }
    }
    given_.intern(named, named.size() / 2);
    return named.size() == 2 * lines_.size;
  }

  /// The points that no id ties to a line, and then the places that --root gives.
  void choose_places(bool all_named) {
    const Options& options = draft_.options;
    if (points_.id.empty()) {
      points_.id.resize(points_.size);
      std::fill(points_.id.begin(), points_.id.end(), Cell(""));
    }
    const Buffer<Node> numbers = point_ids_.intern(points_.id, points_.size);
    std::vector<Point> place_of_id(point_ids_.size());
    std::vector<std::size_t> namesakes;
    for (std::size_t i = 0; i < points_.size; ++i) {
      bool has_id = !points_.id[i].empty();
      // Where ids connect the lines, an id that matches none is more likely a slip than a home.
      if (has_id && (given_.find_reference(points_.id[i].text()) != not_found ||
                     (all_named && !options.reach))) {
        continue;
      }
      const Node row = points_.row(i);
      const Point position = points_.layer->position(row);
      if (const Point first = place_of_id[numbers[i]]; first.known()) {
        if (!position.known() || metric_.distance(first, position) <= options.snap) continue;
        namesakes.push_back(i);
        if (!ids_are_names()) continue;
        has_id = false;
      }
      if (!has_id) {
        points_.id[i] = fresh_id("point", points_.layer->number(row));
      }
      if (!position.known()) continue;
      if (has_id) place_of_id[numbers[i]] = position;
      places_.push_back({position, options.reach_or_default()});
      placed_points_.push_back({i, has_id});
    }
    tell_of(namesakes);
    for (const std::string& root : options.roots) {
      if (const auto place = parse_place(root); place && !all_named)
        places_.push_back({*place, options.reach_or_default(), true});
    }
  }

  /// Two bakeries share a name, but not a connection.
  bool ids_are_names() const {
    const Layer& layer = *points_.layer;
    return draft_.options.id.empty() &&
           folded(layer.column_names()[layer.columns[Role::id]]) == "name";
  }

  void tell_of(std::span<const std::size_t> namesakes) {
    if (namesakes.empty()) return;
    const Subject where = points_.at(namesakes.front());
    const std::string points = counted(namesakes.size(), "point");
    if (ids_are_names()) {
      draft_.notes.note(where, "{} with the name of one elsewhere kept apart, under a new id",
                        points);
    } else {
      draft_.notes.warn(
          where, "{} with the id of one elsewhere taken to be at the first one's place", points);
    }
  }

  /// Each part of a line stands alone, unless ids say that they are one edge.
  std::vector<SnapLine> snap_input() {
    std::vector<SnapLine> input;
    for (std::size_t i = 0; i < lines_.size; ++i) {
      const Shape feature = line(i);
      const Node from = given_.find(cell_at(lines_.from, i).text());
      const Node to = given_.find(cell_at(lines_.to, i).text());
      if (feature.kind == Shape::Kind::none) {
        links_.push_back({static_cast<Node>(i), lines_.from[i], lines_.to[i], 0, 1});
        draft_.area.shapes.emplace_back();
        continue;
      }
      if (from != not_found || to != not_found || feature.parts() == 1) {
        input.push_back({feature.points, {from, to}});
        parts_.push_back({static_cast<Node>(i), 0, 1, {}});
        continue;
      }
      const double total = feature.length(metric_);
      double done = 0;
      for (std::size_t k = 0; k < feature.parts(); ++k) {
        const std::span<const Point> points = feature.part(k);
        const double since = k == 0 ? 0 : parts_.back().until;
        done += metric_.length(points);
        input.push_back({points});
        parts_.push_back({static_cast<Node>(i), since,
                          k + 1 < feature.parts() && total > 0 ? done / total : 1, points});
      }
    }
    return input;
  }

  /// A junction takes the id of the first point that is on it, or else a made-up one.
  void name_junctions(std::span<const Tap> taps) {
    for (const bool with_id : {true, false}) {
      for (std::size_t k = 0; k < placed_points_.size(); ++k) {
        if (taps[k].junction == no_junction || taps[k].distance > 0 ||
            placed_points_[k].has_id != with_id)
          continue;
        Cell& junction = junction_ids_[taps[k].junction];
        Cell& point = points_.id[placed_points_[k].record];
        if (junction.empty()) junction = point;
        if (!with_id) point = junction;
      }
    }
    for (std::size_t j = 0; j < junction_ids_.size(); ++j) {
      if (junction_ids_[j].empty()) junction_ids_[j] = fresh_id("junction", j + 1);
    }
  }

  void link_stretches(std::span<Stretch> stretches) {
    for (std::size_t i = 0; i < stretches.size(); ++i) {
      Stretch& stretch = stretches[i];
      const Part& part = parts_[stretch.line];
      const bool first = i == 0 || stretches[i - 1].line != stretch.line;
      const double until =
          stretch.until >= 1 ? part.until : part.since + (part.until - part.since) * stretch.until;
      links_.push_back({part.record, junction_ids_[stretch.from], junction_ids_[stretch.to],
                        first ? part.since : links_.back().until, until});
      if (stretch.shape.empty()) stretch.shape.assign(part.points.begin(), part.points.end());
      draft_.area.shapes.push_back(std::move(stretch.shape));
    }
  }

  void link_points(std::span<const Tap> taps) {
    std::size_t apart = 0;
    double farthest = 0;
    for (std::size_t k = 0; k < placed_points_.size(); ++k) {
      if (taps[k].junction == no_junction) continue;
      const Cell junction = junction_ids_[taps[k].junction];
      const Cell point = points_.id[placed_points_[k].record];
      if (junction.text() == point.text()) continue;
      links_.push_back({-1, junction, point, 0, 1});
      draft_.area.shapes.push_back({taps[k].foot, places_[k].position});
      distances_.push_back(taps[k].distance);
      apart += taps[k].distance > 0;
      farthest = std::max(farthest, taps[k].distance);
    }
    if (apart == 0) return;
    draft_.notes.note(
        points_.whole(),
        "{} joined to the nearest line, at the cost of the distance, which is at most {}{} "
        "(see {})",
        counted(apart, "point"), farthest, metric_.in_metres() ? " m" : "",
        draft_.options.spelt("reach"));
    const Layer& layer = *lines_.layer;
    if (!layer.columns.has(Role::cost)) return;
    const std::string& name = layer.column_names()[layer.columns[Role::cost]];
    if (folded(name).find("len") != std::string::npos ||
        folded(name).find("dist") != std::string::npos)
      return;
    draft_.notes.warn(
        points_.whole(),
        "those distances are added to the lines' {} as they stand, so a unit of length costs "
        "1; if it costs more, put the rest in the points' own {}",
        quote(name), quote(name));
  }

  /// Each link's part of its line's amount. The parts of one line sum to it exactly.
  Column divided(const Column& wholes, std::span<const double> distances) const {
    std::vector<Number> shares;
    std::vector<Node> positions;
    std::size_t next_distance = 0;
    for (const Link& link : links_) {
      if (link.record < 0) {
        positions.push_back(distances.empty() ? -1
                                              : static_cast<Node>(wholes.size() + next_distance++));
      } else if (link.since == 0 && link.until == 1) {
        positions.push_back(link.record);
      } else {
        const Number whole = wholes[link.record];
        positions.push_back(static_cast<Node>(wholes.size() + distances.size() + shares.size()));
        shares.push_back(share(whole, link.until) -
                         (link.since == 0 ? Number() : share(whole, link.since)));
      }
    }
    std::vector<Column> parts{wholes};
    if (!distances.empty()) parts.push_back(length_column(distances));
    if (!shares.empty()) parts.emplace_back(shares);
    return detail::gather(detail::concatenate(parts), positions);
  }

  void replace_records() {
    std::vector<Node> chosen(links_.size());
    std::transform(links_.begin(), links_.end(), chosen.begin(),
                   [](const Link& link) { return link.record; });
    Records edges = lines_.take(chosen);
    edges.from.resize(links_.size());
    edges.to.resize(links_.size());
    for (std::size_t i = 0; i < links_.size(); ++i)
      edges.from[i] = links_[i].from, edges.to[i] = links_[i].to;
    if (lines_.profit) edges.profit->values = divided(lines_.profit->values, {});
    if (lines_.cost) edges.cost->values = divided(lines_.cost->values, distances_);
    lines_ = std::move(edges);
  }

  struct Part {
    Node record;
    double since;
    double until;
    std::span<const Point> points;  // empty if it is the whole feature
  };
  struct PlacedPoint {
    std::size_t record;
    bool has_id;
  };

  Draft& draft_;
  Records& lines_;
  Records& points_;
  const Metric& metric_;
  IdIndex given_;  // the ids of the lines' ends
  IdIndex point_ids_;
  std::vector<Part> parts_;
  std::vector<SnapPlace> places_;
  std::vector<PlacedPoint> placed_points_;
  std::vector<Cell> junction_ids_;
  std::vector<Link> links_;
  std::vector<double> distances_;  // of the links that join points
};

}  // namespace

void connect_by_geometry(Draft& draft) { Connector(draft).run(); }

}  // namespace prunus::assemble

#include "assemble/map/snap.hpp"

#include <algorithm>
#include <tuple>

#include "assemble/map/limits.hpp"
#include "assemble/map/segment_index.hpp"
#include "assemble/workers.hpp"

namespace prunus::assemble {
namespace {

using Hit = SegmentIndex::Hit;

/// A point on a line at which an end, or a place, wants to join it.
struct Cut {
  std::size_t line;
  double offset;  // along the line
  std::size_t segment;
  Point position;
  Node junction;
  Node place;
};

class Snapper {
 public:
  Snapper(std::vector<SnapLine> lines, std::size_t given, const Metric& metric, double snap,
          Workers workers)
      : lines_(std::move(lines)), metric_(metric), snap_(snap), workers_(workers) {
    result_.junctions = given;
  }

  Snapped run(std::span<const SnapPlace> places) {
    join_ends();
    const SegmentIndex index(measure_lines(), metric_);
    cut_at_ends(index);
    cut_at_places(index, places);
    std::stable_sort(cuts_.begin(), cuts_.end(), [](const Cut& a, const Cut& b) {
      return std::tie(a.line, a.offset) < std::tie(b.line, b.offset);
    });
    auto next = cuts_.begin();
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      const auto first = next;
      while (next != cuts_.end() && next->line == line) ++next;
      divide(line, {first, next});
    }
    return std::move(result_);
  }

 private:
  /// Ends are numbered 2·line and 2·line + 1.
  Node& junction_of(std::size_t end) { return lines_[end / 2].ends[end % 2]; }
  Point position_of(std::size_t end) const {
    return end % 2 == 0 ? lines_[end / 2].points.front() : lines_[end / 2].points.back();
  }
  Node new_junction() { return static_cast<Node>(result_.junctions++); }

  /// Each end that is still free gathers those near it. Such ends are more than the snap apart, so
  /// only a few of them ever look at any one end.
  void join_ends() {
    std::vector<SegmentIndex::Segment> ends;
    ends.reserve(2 * lines_.size());
    for (std::size_t end = 0; end < 2 * lines_.size(); ++end) {
      ends.push_back({position_of(end), position_of(end), end});
    }
    const SegmentIndex index(std::move(ends), metric_);
    std::vector<std::size_t> group;
    for (std::size_t end = 0; end < 2 * lines_.size(); ++end) {
      if (junction_of(end) != no_junction) continue;
      Node junction = no_junction;
      group = {end};
      index.within(position_of(end), snap_, [&](const Hit& hit) {
        const Node other = junction_of(hit.label);
        if (other == no_junction) group.push_back(hit.label);
        junction = junction == no_junction ? other : junction;
        return true;
      });
      if (junction == no_junction) junction = new_junction();
      leaders_.push_back(end);
      for (const std::size_t member : group) junction_of(member) = junction;
    }
  }

  /// A segment's label is the number of its first point, counting through all the lines.
  std::vector<SegmentIndex::Segment> measure_lines() {
    std::vector<SegmentIndex::Segment> segments;
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      const std::span<const Point> points = lines_[line].points;
      first_point_.push_back(line_of_.size());
      for (std::size_t i = 1; i < points.size(); ++i) {
        segments.push_back({points[i - 1], points[i], line_of_.size() + i - 1});
      }
      line_of_.insert(line_of_.end(), points.size(), line);
    }
    offsets_.assign(line_of_.size(), 0);
    workers_.blocks(lines_.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t line = begin; line < end; ++line) {
        const std::span<const Point> points = lines_[line].points;
        double* const offsets = &offsets_[first_point_[line]];
        for (std::size_t i = 1; i < points.size(); ++i) {
          offsets[i] = offsets[i - 1] + metric_.distance(points[i - 1], points[i]);
        }
      }
    });
    return segments;
  }

  double length(std::size_t line) const {
    return offsets_[first_point_[line] + lines_[line].points.size() - 1];
  }

  Cut cut_at(const Hit& hit, Node junction, Node place) const {
    const std::size_t line = line_of_[hit.label];
    const std::size_t segment = hit.label - first_point_[line];
    const std::span<const Point> points = lines_[line].points;
    const double offset =
        offsets_[hit.label] + hit.fraction * (offsets_[hit.label + 1] - offsets_[hit.label]);
    return {line,     offset, segment, between(points[segment], points[segment + 1], hit.fraction),
            junction, place};
  }

  void cut_at_ends(const SegmentIndex& index) {
    for (const std::size_t end : leaders_) {
      const Node junction = junction_of(end);
      std::size_t count = 0;
      index.within(position_of(end), snap_, [&](const Hit& hit) {
        const Cut cut = cut_at(hit, junction, -1);
        const Node* const ends = lines_[cut.line].ends;
        const bool is_its_end = (ends[0] == junction && cut.offset <= 2 * snap_) ||
                                (ends[1] == junction && cut.offset >= length(cut.line) - 2 * snap_);
        if (!is_its_end) cuts_.push_back(cut), ++count;
        return count < limits::lines_split_at_a_place;
      });
    }
  }

  void cut_at_places(const SegmentIndex& index, std::span<const SnapPlace> places) {
    std::vector<std::optional<Hit>> hits(places.size());
    workers_.blocks(places.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        hits[i] = index.nearest(places[i].position, std::max(places[i].reach, snap_));
      }
    });
    result_.taps.resize(places.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (!hits[i]) continue;
      const Cut cut = cut_at(*hits[i], no_junction, static_cast<Node>(i));
      const double to_end = std::min(cut.offset, length(cut.line) - cut.offset);
      if (places[i].yields_to_ends && to_end < 3 * hits[i]->distance) continue;
      cuts_.push_back(cut);
      result_.taps[i].foot = cut.position;
      if (hits[i]->distance > snap_) {
        result_.taps[i].distance = metric_.distance(places[i].position, cut.position);
      }
    }
  }

  /// Gives each place's cut a junction: one that is within the snap along the line, or a new one.
  void settle_places(std::span<Cut> cuts) {
    for (std::size_t i = cuts.size() - 1, ahead = i; i-- > 1;) {
      if (cuts[i].place < 0) {
        ahead = i;
      } else if (cuts[ahead].offset - cuts[i].offset <= snap_) {
        cuts[i].junction = cuts[ahead].junction;
      }
    }
    for (std::size_t i = 1, behind = 0; i < cuts.size(); ++i) {
      if (cuts[i].junction == no_junction) {
        const bool near = cuts[i].offset - cuts[behind].offset <= snap_;
        cuts[i].junction = near ? cuts[behind].junction : new_junction();
      }
      if (cuts[i].junction != cuts[behind].junction) behind = i;
      if (cuts[i].place >= 0) result_.taps[cuts[i].place].junction = cuts[i].junction;
    }
  }

  void divide(std::size_t index, std::span<const Cut> inner) {
    const SnapLine& line = lines_[index];
    const double total = length(index);
    std::vector<Cut> cuts{{index, 0, 0, line.points.front(), line.ends[0], -1}};
    cuts.insert(cuts.end(), inner.begin(), inner.end());
    cuts.push_back({index, total, std::max<std::size_t>(line.points.size(), 2) - 2,
                    line.points.back(), line.ends[1], -1});
    settle_places(cuts);
    // Of neighbours at one junction, one stays, but the line's own ends always do.
    const Cut last = cuts.back();
    const auto same = [](const Cut& a, const Cut& b) { return a.junction == b.junction; };
    cuts.erase(std::unique(cuts.begin(), cuts.end(), same), cuts.end());
    if (cuts.size() > 1) cuts.pop_back();
    cuts.push_back(last);
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      const double until = i + 1 < cuts.size() && total > 0 ? cuts[i].offset / total : 1;
      Stretch& stretch = result_.stretches.emplace_back(
          Stretch{index, cuts[i - 1].junction, cuts[i].junction, until, {}});
      if (cuts.size() == 2) break;
      stretch.shape = {cuts[i - 1].position};
      const auto add = [&](Point p) {
        if (p.x != stretch.shape.back().x || p.y != stretch.shape.back().y)
          stretch.shape.push_back(p);
      };
      for (std::size_t s = cuts[i - 1].segment; s < cuts[i].segment; ++s) add(line.points[s + 1]);
      add(cuts[i].position);
      if (stretch.shape.size() == 1) stretch.shape.push_back(cuts[i].position);
    }
  }

  std::vector<SnapLine> lines_;
  const Metric& metric_;
  double snap_;
  Workers workers_;
  std::vector<std::size_t> leaders_;  // one end from each group that met by position
  std::vector<std::size_t> first_point_;
  std::vector<std::size_t> line_of_;
  std::vector<double> offsets_;
  std::vector<Cut> cuts_;
  Snapped result_;
};

}  // namespace

Snapped snap_lines(std::vector<SnapLine> lines, std::size_t given_junctions,
                   std::span<const SnapPlace> places, const Metric& metric, double snap,
                   Workers workers) {
  return Snapper(std::move(lines), given_junctions, metric, snap, workers).run(places);
}

}  // namespace prunus::assemble

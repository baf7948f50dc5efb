#include "assemble/given_roots.hpp"

#include <algorithm>

#include "assemble/id_index.hpp"
#include "assemble/map/gaps.hpp"
#include "assemble/map/limits.hpp"

namespace prunus::assemble {
namespace {

/// Up to this many are quicker to try than to look up.
constexpr std::size_t few_roots = 8;

/// NaN if it is no number.
double coordinate(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  try {
    return Number::parse(text).to_double();
  } catch (const InvalidInput&) {
    return NAN;
  }
}

/// What "X,Y" stands for, if it is that.
Point parse_place(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return {};
  const Point place{coordinate(text.substr(0, comma)), coordinate(text.substr(comma + 1))};
  const bool sane =
      std::abs(place.x) <= limits::coordinate && std::abs(place.y) <= limits::coordinate;
  return sane ? place : Point();
}

/// The same for "7" and "7.0".
std::string_view plain_id(std::string_view id) {
  return integer_part(id).empty() ? id : integer_part(id);
}

}  // namespace

GivenRoots::GivenRoots(const Options& options, Layer* layer, Notes& notes) : options_(options) {
  for (const std::string& text : options.roots) list_.push_back({text, parse_place(text)});
  if (layer != nullptr) {
    records_ = Records::load(*layer, notes);
    if (records_.size == 0) fail(records_.whole(), "there are no roots");
    records_.check_amounts();
    records_.warn_of_empty(records_.cost, "empty cost", notes);
  }
  for (std::size_t row = 0; row < records_.size; ++row) {
    const GivenRoot& root =
        list_.emplace_back(GivenRoot{records_.id.empty() ? "" : records_.id[row].text(),
                                     layer->position(row), static_cast<Node>(row)});
    if (root.id.empty() && !root.place.known())
      fail(records_.at(row), "the root has neither an id nor a place");
  }
  used_ = std::vector<std::atomic<bool>>(list_.size());
  if (options.by.empty()) return;
  std::vector<SegmentIndex::Segment> places;
  for (Node i = 0; i < static_cast<Node>(list_.size()); ++i) {
    const auto [id, place, row] = list_[i];
    if (is_bound(i)) {
      by_area_.emplace(plain_id(records_.area[row].text()), i);
    } else if (list_.size() <= few_roots || id.starts_with("junction-") ||
               id.starts_with("point-")) {
      anywhere_.push_back(i);  // the ids that we make up are in no record
    } else {
      if (!id.empty()) by_id_.emplace(plain_id(id), i);
      if (place.known()) places.push_back({place, place, static_cast<std::size_t>(i)});
    }
  }
  if (!places.empty()) by_place_.emplace(std::move(places), plane_);
}

bool GivenRoots::is_bound(std::size_t root) const {
  return options_.by.empty() || (list_[root].row >= 0 && !records_.area.empty());
}

Subject GivenRoots::subject(std::size_t root) const {
  return (list_[root].row < 0 ? Subject() : records_.at(list_[root].row)).about(list_[root].id);
}

std::string GivenRoots::label(std::size_t root) const {
  const auto [id, place, row] = list_[root];
  if (row < 0 && place.known()) return printable(id);
  return id.empty() ? place_text(place, *records_.layer->metric()) : quote(id);
}

std::vector<Node> GivenRoots::near(std::string_view area, const Records& main,
                                   const Records& loads) const {
  std::vector<Node> roots = anywhere_;
  if (options_.by.empty()) {
    for (std::size_t i = 0; i < list_.size(); ++i) roots.push_back(static_cast<Node>(i));
    return roots;
  }
  const auto add = [&](const auto& table, std::string_view key) {
    const auto [begin, end] = table.equal_range(plain_id(key));
    std::for_each(begin, end, [&](const auto& entry) { roots.push_back(entry.second); });
  };
  add(by_area_, area);
  for (const Cells* ids : {&main.id, &main.from, &main.to, &loads.id}) {
    for (std::size_t i = 0; !by_id_.empty() && i < ids->size(); ++i) add(by_id_, (*ids)[i].text());
  }
  if (by_place_) add_in_box(roots, main, loads);
  std::sort(roots.begin(), roots.end());
  roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
  return roots;
}

void GivenRoots::add_in_box(std::vector<Node>& roots, const Records& main,
                            const Records& loads) const {
  Point low{INFINITY, INFINITY};
  Point high{-INFINITY, -INFINITY};
  const Metric* metric = nullptr;
  const auto include = [&](Point p) {
    if (!p.known()) return;
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  };
  for (const Records* records : {&loads, &main}) {
    if (records->size == 0 || records->layer->metric() == nullptr) continue;
    metric = records->layer->metric();
    for (std::size_t i = 0; i < records->size; ++i) {
      include(records->layer->position(records->row(i)));
      std::ranges::for_each(records->layer->shape(records->row(i)).points, include);
    }
  }
  if (metric == nullptr || low.x > high.x) return;
  const Point a = metric->scale(low);
  const Point b = metric->scale(high);
  const double margin = 2 * options_.root_reach() / std::min({a.x, a.y, b.x, b.y});
  const Point middle = between(low, high, 0.5);
  by_place_->within(
      middle, plane_.distance(middle, high) + 2 * margin, [&](const SegmentIndex::Hit& hit) {
        const Point p = list_[hit.label].place;
        if (std::max({low.x - p.x, low.y - p.y, p.x - high.x, p.y - high.y}) <= margin)
          roots.push_back(static_cast<Node>(hit.label));
        return true;
      });
}

void GivenRoots::check_used(const Layer& main) const {
  for (std::size_t i = 0; i < list_.size(); ++i) {
    if (used_[i]) continue;
    const std::string lead = list_[i].row < 0 ? options_.spelt("root") + ": " : "";
    if (!list_[i].place.known())
      fail(subject(i), "{}there is no node {} in {}", lead, label(i), main.name());
    fail(subject(i),
         "{}no area takes {} as its root, since each has a nearer one or is not within {} of it "
         "(see {}); x, or the longitude, comes first",
         lead, label(i), options_.root_reach(), options_.spelt("reach"));
  }
}

}  // namespace prunus::assemble

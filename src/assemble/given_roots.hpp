// The roots as the user gives them: by id or by place, in the options or as a layer.
#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "assemble/map/segment_index.hpp"
#include "assemble/records.hpp"

namespace prunus::assemble {

/// It has an id, or a place, or both. The text "1,2" may be either.
struct GivenRoot {
  std::string_view id;
  Point place;
  /// In the layer of roots, or -1.
  Node row = -1;
};

class GivenRoots {
 public:
  /// `layer` may be null.
  GivenRoots(const Options& options, Layer* layer, Notes& notes);

  const GivenRoot& operator[](std::size_t root) const { return list_[root]; }
  const Records& records() const { return records_; }
  /// Whether the area that near() gives it for must have it, or only some area.
  bool is_bound(std::size_t root) const;
  /// For messages.
  Subject subject(std::size_t root) const;
  std::string label(std::size_t root) const;

  /// In order, those that may belong to the area with these records. The time grows with the area
  /// and the answer, however many roots there are.
  std::vector<Node> near(std::string_view area, const Records& main, const Records& loads) const;

  void mark_used(std::size_t root) { used_[root] = true; }
  /// Throws for one that no area has used.
  void check_used(const Layer& main) const;

 private:
  void add_in_box(std::vector<Node>& roots, const Records& main, const Records& loads) const;

  const Options& options_;
  Records records_;
  std::vector<GivenRoot> list_;
  std::vector<std::atomic<bool>> used_;
  // Only where there are areas.
  std::unordered_multimap<std::string_view, Node> by_area_;
  std::unordered_multimap<std::string_view, Node> by_id_;
  std::vector<Node> anywhere_;
  Metric plane_;
  std::optional<SegmentIndex> by_place_;
};

}  // namespace prunus::assemble

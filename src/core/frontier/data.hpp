// The inside of a Frontier, and the hull as two of them.
#pragma once

#include <optional>
#include <variant>

#include "core/tree/data.hpp"
#include "prunus/frontier.hpp"

namespace prunus::detail {

struct FrontierData {
  std::variant<Buffer<Pair<std::int64_t>>, Buffer<Pair<Int128>>> corners;
  Scale scale;  // facing the sense
  Sense sense;
  bool exact;
  std::optional<Tree> tree;  // none for a sum
  bool hub_mended = false;   // see hub.hpp

  std::size_t size() const;
  Pair<Int128> corner(std::size_t index) const;
  /// From corner `index` to the next.
  Pair<Int128> edge(std::size_t index) const { return corner(index + 1) - corner(index); }
  Corner totals(std::size_t index) const;
  /// The profits and costs of a star with this frontier: the first corner, then each edge.
  std::pair<Column, Column> star() const;
};

/// The corners in the order of prunus::hull().
class Hull {
 public:
  explicit Hull(const Tree& tree);

  std::size_t size() const { return upper_size_ + lower_end_ - lower_begin_; }
  Corner operator[](std::size_t index) const;
  Plan plan(std::size_t index) const;
  const Scale& scale() const { return Access::data(upper_).scale; }
  /// Every corner's profit, and every corner's cost.
  std::pair<std::vector<double>, std::vector<double>> approximations() const;

 private:
  std::pair<const Frontier&, std::size_t> piece(std::size_t index) const;

  Frontier upper_;
  Frontier lower_;
  std::size_t upper_size_;
  std::size_t lower_begin_;  // the lower side's corners that the upper side lacks
  std::size_t lower_end_;
};

}  // namespace prunus::detail

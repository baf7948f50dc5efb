#include <algorithm>

#include "core/frontier/data.hpp"

namespace prunus {
namespace detail {

Hull::Hull(const Tree& tree)
    : upper_(prunus::frontier(tree)), lower_(prunus::frontier(tree, Sense::minimize)) {
  const FrontierData& upper = Access::data(upper_);
  const FrontierData& lower = Access::data(lower_);
  // The two sides begin at one cost and end at one cost.
  const auto meet = [&](std::size_t above, std::size_t below) {
    return upper.corner(above).profit == -lower.corner(below).profit;
  };
  upper_size_ = upper.size();
  lower_begin_ = meet(0, 0) ? 1 : 0;
  lower_end_ = std::max(lower_begin_, lower.size() - meet(upper.size() - 1, lower.size() - 1));
}

std::pair<const Frontier&, std::size_t> Hull::piece(std::size_t index) const {
  if (index < upper_size_) return {upper_, index};
  return {lower_, lower_end_ - 1 - (index - upper_size_)};
}

Corner Hull::operator[](std::size_t index) const {
  const auto [side, place] = piece(index);
  return Access::data(side).totals(place);
}

Plan Hull::plan(std::size_t index) const {
  const auto [side, place] = piece(index);
  return side.plan(place);
}

std::pair<std::vector<double>, std::vector<double>> Hull::approximations() const {
  const auto around = [&](std::vector<double> upper, const std::vector<double>& lower) {
    for (std::size_t i = lower_end_; i-- > lower_begin_;) upper.push_back(lower[i]);
    return upper;
  };
  return {around(upper_.profits(), lower_.profits()), around(upper_.costs(), lower_.costs())};
}

}  // namespace detail

detail::List<Corner> hull(const Tree& tree) {
  const detail::Hull corners(tree);
  return {corners.size(), [corners](std::size_t index) { return corners[index]; }};
}

}  // namespace prunus

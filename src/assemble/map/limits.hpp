// docs/maps.md states the same figures.
#pragma once

#include <cstddef>

namespace prunus::assemble::limits {

inline constexpr double coordinate = 1e10;
/// How many lines the end of another can split at one place.
inline constexpr std::size_t lines_split_at_a_place = 64;

}  // namespace prunus::assemble::limits

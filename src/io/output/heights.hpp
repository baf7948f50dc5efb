// Heights for the lines that were drawn anew. Snapping knows only x and y, so a stretch finds its
// heights again on the line that it was cut from, and a link at the places that it joins.
#pragma once

#include <vector>

#include "assemble/area.hpp"
#include "io/vocabulary.hpp"

namespace prunus::io {

/// For each of the area's shapes, a height for each point; or none, if any is unknown. It is empty
/// if no file has heights.
std::vector<std::vector<double>> shape_heights(const Area& area);

}  // namespace prunus::io

// A table that has its geometry in a column of WKT.
#pragma once

#include <memory>

#include "io/bytes/source.hpp"
#include "io/input/layer_choice.hpp"

namespace prunus::io {

/// Its columns, and the kind of geometry in its first rows.
LayerOutline outline_of_table(const std::shared_ptr<const Source>& source,
                              const InputOptions& options);

/// The table as GeoJSON; or itself, if it has no geometry.
std::shared_ptr<const Source> with_wkt_as_map(std::shared_ptr<const Source> source,
                                              const InputOptions& options);

}  // namespace prunus::io

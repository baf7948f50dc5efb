// What an assembled area tells the page.
#pragma once

#include "assemble/area.hpp"
#include "report/report.hpp"

namespace prunus::report {

/// Its ids, positions, shapes and markings. The area must outlive the map. O(1).
Map map_of(const assemble::Area& area);
bool in_degrees(const assemble::Area& area);

}  // namespace prunus::report

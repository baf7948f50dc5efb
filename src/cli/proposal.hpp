// What a plan file selects, as a plan of the area or as the reason why it is none.
#pragma once

#include "cli/command.hpp"
#include "io/input/plan_file.hpp"

namespace prunus::cli {

Proposal propose(const io::PlanFile& file, const io::Selection& selection, const io::Area& area,
                 const Tree& tree);
Proposal propose(const io::PlanFile& file, const io::Selection& selection, const io::Area& area,
                 const Network& network);

}  // namespace prunus::cli

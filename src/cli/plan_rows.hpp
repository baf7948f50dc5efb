// An answer as the rows of --output.
#pragma once

#include "cli/solve.hpp"
#include "io/output/plan_writer.hpp"

namespace prunus::cli {

/// It points into `solved`.
io::PlanPart plan_rows(const Solved& solved, const Settings& settings);

}  // namespace prunus::cli

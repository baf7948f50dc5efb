// What a run tells the report.
#pragma once

#include <span>
#include <string>

#include "cli/solve.hpp"

namespace prunus::cli {

/// The page for the areas that have an answer, of which there must be one.
std::string report_html(const Job& job, std::span<const Solved* const> areas,
                        const io::Notes& notes);

}  // namespace prunus::cli

// Answers on standard output, as JSON or for a person.
#pragma once

#include <string>

#include "cli/solve.hpp"
#include "cli/text.hpp"
#include "io/output/output.hpp"

namespace prunus::cli {

/// The members of an area's object, which `output` has opened.
void print_json_members(io::Output& output, const Job& job, const Outcome& outcome);
void print_json_seconds(io::Output& output, const Seconds& seconds);

std::string answer_text(const Job& job, const Solved& solved);
std::string seconds_text(const Seconds& seconds);
/// A sentence on the loops, or nothing if there were none.
std::string loops_text(const Solved& solved);

/// Under --by: the heading of the table, and an area's row, each without its first cell.
TextRow area_heading(const Job& job, const Solved& solved);
TextRow area_row(const Job& job, const Outcome& outcome);

}  // namespace prunus::cli

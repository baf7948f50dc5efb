// The files that a run writes: --output, --report, and the command's own.
#pragma once

#include <span>

#include "cli/solve.hpp"

namespace prunus::cli {

/// Throws unless the files can be written, and none is an input. For before any work is done.
void check_files(const Job& job);

/// Writes them for the areas that have an answer: all of the files, or if one fails, none.
void write_files(const Job& job, std::span<const Outcome> outcomes, io::Notes& notes);

}  // namespace prunus::cli

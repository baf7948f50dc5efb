// What the user is told about a network's loops: which routes were tried, and what is proved.
#pragma once

#include <string>

#include "cli/solve.hpp"

namespace prunus::cli {

/// For --loops refuse: throws, naming an edge that closes a loop.
[[noreturn]] void refuse_loops(const io::Area& area, const Network& network);

/// A few sentences, or nothing if there was no choice of route.
std::string loops_text(const Solved& solved);

/// For an area that is a network.
void add_notes_on_loops(const Job& job, const Solved& solved, io::Notes& notes);

}  // namespace prunus::cli

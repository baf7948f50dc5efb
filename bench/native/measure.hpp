// Clocks, a count of the heap, and the output: one JSON object a line.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "prunus/error.hpp"

namespace prunus::bench {

using Figures = std::map<std::string, double>;

/// The least time of each method. They take turns, so that all meet the same noise; one that takes
/// over a second runs once.
Figures race(const std::map<std::string, std::function<void()>>& methods);

/// The most heap that was in use during `run`, beyond what was at its start.
double peak_bytes(const std::function<void()>& run);

void print_row(std::string_view suite, std::string_view shape, Node nodes, const Figures& seconds,
               const Figures& figures);

/// Ends the run with a failure: a time for a wrong answer is worth nothing.
void require(bool holds, std::string_view what);

}  // namespace prunus::bench

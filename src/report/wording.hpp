// The answer, and how far it is proved, in words. The page's script rounds the numbers in them.
#pragma once

#include <optional>
#include <string>

#include "report/report.hpp"

namespace prunus::report {

/// The caller's sentence, or else one made from the question.
std::string headline(const Answer& answer, Goal goal);
/// For a caller that does not say how the answer was computed.
std::string method(const Answer& answer);
/// The bound, or what it means that there is none. Empty for a proved answer on a tree.
std::string proof(const Answer& answer, const std::optional<Corner>& better = {});

}  // namespace prunus::report

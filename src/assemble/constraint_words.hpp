// The column that --constraint names.
#pragma once

#include <vector>

#include "assemble/area.hpp"

namespace prunus::assemble {

/// One for each record, or none if there is no such column. Throws for a word that is no rule.
std::vector<Rule> read_rules(const Records& records);

void constrain(Constraints& constraints, Node node, Rule rule);

}  // namespace prunus::assemble

// Where to split a case of the budget search.
#pragma once

#include "core/search/model.hpp"

namespace prunus::detail {

/// The last trees found on either side of the budget or the target. Either may have no entries.
struct Bracket {
  Entries cheap;
  Entries rich;
};

/// The model must not be a tree.
Decision choose_split(const Model& model, const Bracket& bracket);

}  // namespace prunus::detail

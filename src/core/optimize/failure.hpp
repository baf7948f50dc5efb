// Failure probabilities as weights that add up.
#pragma once

#include "prunus/tree.hpp"

namespace prunus::detail {

/// The same tree with each cost p replaced by −ln(1 − p), rounded to a double.
/// Throws InvalidInput for a p outside [0, 1).
Tree with_failure_weights(const Tree& tree);

}  // namespace prunus::detail

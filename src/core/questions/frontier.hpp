// The search for a network's frontier, for the questions that use its routes.
#pragma once

#include "core/questions/envelope.hpp"

namespace prunus::detail {

Envelope search_frontier(const std::shared_ptr<const Model>& model, Allowance& allowance);

}  // namespace prunus::detail

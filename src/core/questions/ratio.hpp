// The best ratio on a network, for the questions that start from it.
#pragma once

#include "core/questions/contest.hpp"

namespace prunus::detail {

/// Throws as best_ratio does. No value if the best ratio is not 0 or more, so cannot be searched.
std::optional<NetworkPlan> search_ratio(const Model& model, const RatioOptions& options,
                                        Allowance& allowance);

/// The route of the spanning tree with the better ratio, for a question that is not searched.
Route spanning_route_by_ratio(const Network& network, const SearchOptions& search);

}  // namespace prunus::detail

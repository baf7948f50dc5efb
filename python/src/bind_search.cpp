// The questions about a network.
#include <nanobind/stl/string.h>

#include "search.hpp"

namespace prunus::python {
namespace {

template <NetworkPlan (*solve)(const Network&, const Number&, const SearchOptions&)>
NetworkPlan within(const Network& network, const Number& amount, const Limits& limits) {
  return searched(limits, [&](const auto& search) { return solve(network, amount, search); });
}

template <class Ask>
nb::tuple searched_optimum(const Limits& limits, const Ask& ask) {
  const NetworkOptimum optimum = searched(limits, ask);
  return nb::make_tuple(optimum.plan, optimum.status, optimum.value, optimum.doubt);
}

void bind_network_objectives(nb::class_<Network>& type) {
  type.def("optimize", [](const Network& network, const nb::callable& objective, Sense sense,
                          const Limits& limits) {
    return searched_optimum(limits, [&](const auto& search) {
      return optimize(network, objective_of(objective), sense, search);
    });
  });
  type.def("least_cost_over_reliability", [](const Network& network, const Limits& limits) {
    return searched_optimum(
        limits, [&](const auto& search) { return least_cost_over_reliability(network, search); });
  });
  type.def("least_risk", [](const Network& network, const Number& k, const Limits& limits) {
    return searched_optimum(limits,
                            [&](const auto& search) { return least_risk(network, k, search); });
  });
  type.def("least_variance", [](const Network& network, const Limits& limits) {
    return searched_optimum(limits,
                            [&](const auto& search) { return least_variance(network, search); });
  });
}

void bind_network_frontier(nb::module_& module) {
  nb::class_<NetworkFrontier>(module, "NetworkFrontier")
      .def("pieces",
           [](const NetworkFrontier& curve) {
             nb::list pieces;
             for (const Piece& piece : curve.pieces()) {
               pieces.append(
                   nb::make_tuple(piece.profit, piece.cost, piece.price_low, piece.price_high));
             }
             return pieces;
           })
      .def("plan_at", &NetworkFrontier::plan_at, Unlocked())
      .def("plan", &NetworkFrontier::plan, Unlocked())
      .def("status", &NetworkFrontier::status)
      .def("gap", &NetworkFrontier::gap)
      .def("route", [](const NetworkFrontier& curve) { return curve.route(); });
}

}  // namespace

void bind_search(nb::module_& module) {
  auto type = nb::borrow<nb::class_<Network>>(module.attr("Network"));
  type.def("best_net", [](const Network& network, const Number& price, Sense sense, Ties ties,
                          const Limits& limits) {
    return searched(limits, [&](const auto& search) {
      return best_net(network, price, {sense, ties}, search);
    });
  });
  type.def("best_ratio", [](const Network& network, Sense sense, Ties ties, Algorithm algorithm,
                            const Limits& limits) {
    return searched(limits, [&](const auto& search) {
      return best_ratio(network, {sense, ties, algorithm}, search);
    });
  });
  type.def("best_under_budget", within<best_under_budget>);
  type.def("cheapest_with_profit", within<cheapest_with_profit>);
  type.def("frontier", [](const Network& network, Sense sense, const Limits& limits) {
    return searched(limits, [&](const auto& search) { return frontier(network, sense, search); });
  });
  type.def("rollout_route", [](const Network& network, const Limits& limits) {
    return searched(limits, [&](const auto& search) { return rollout(network, search).route; });
  });
  bind_network_objectives(type);
  bind_network_frontier(module);
}

}  // namespace prunus::python

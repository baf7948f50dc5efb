// The questions whose answer is one plan.
#include <nanobind/stl/string.h>

#include <chrono>

#include "bindings.hpp"
#include "prunus/prunus.hpp"
#include "search.hpp"

namespace prunus::python {
namespace {

template <BudgetResult (*solve)(const Tree&, const Number&, const BudgetOptions&)>
nb::tuple search(const Tree& tree, const Number& target, double seconds, std::size_t bytes) {
  const BudgetResult result = interruptible([&](const auto& interrupted) {
    return solve(tree, target, {std::chrono::duration<double>(seconds), bytes, interrupted});
  });
  return nb::make_tuple(plan_parts(result.plan), result.status, result.bound, result.gap);
}

template <class Solve>
nb::tuple optimum_of(Solve solve) {
  const Optimum optimum = unlocked(solve);
  return nb::make_tuple(plan_parts(optimum.plan), optimum.status, optimum.value, optimum.doubt);
}

nb::tuple optimize_callable(const Tree& tree, const nb::callable& objective, Sense sense) {
  return optimum_of([&] { return optimize(tree, objective_of(objective), sense); });
}

}  // namespace

nb::tuple plan_parts(const Plan& plan) {
  return nb::make_tuple(to_array(unlocked([&] { return plan.selected(); })), plan.profit,
                        plan.cost);
}

void bind_questions(nb::module_& module) {
  module.def("everything", [](const Tree& tree) {
    return plan_parts(unlocked([&] { return everything(tree); }));
  });
  module.def("plan_of", [](const Tree& tree, const Input<std::uint8_t>& selected) {
    return plan_parts(unlocked([&] { return plan_of(tree, span_of(selected)); }));
  });
  module.def("best_net", [](const Tree& tree, const Number& price, Sense sense, Ties ties) {
    return plan_parts(unlocked([&] { return best_net(tree, price, {sense, ties}); }));
  });
  module.def("best_ratio", [](const Tree& tree, Sense sense, Ties ties, Algorithm algorithm) {
    return plan_parts(unlocked([&] { return best_ratio(tree, {sense, ties, algorithm}); }));
  });
  module.def("has_ratio_at_least", has_ratio_at_least, Unlocked());
  module.def("has_ratio_greater_than", has_ratio_greater_than, Unlocked());
  module.def("best_under_budget", search<best_under_budget>);
  module.def("cheapest_with_profit", search<cheapest_with_profit>);
  module.def("optimize", optimize_callable);
  module.def("least_cost_over_reliability", [](const Tree& tree) {
    return optimum_of([&] { return least_cost_over_reliability(tree); });
  });
  module.def("least_risk", [](const Tree& tree, const Number& k) {
    return optimum_of([&] { return least_risk(tree, k); });
  });
  module.def("least_variance",
             [](const Tree& tree) { return optimum_of([&] { return least_variance(tree); }); });
}

}  // namespace prunus::python

// The frontier, the hull and the rollout, and the lists that they give.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "bindings.hpp"
#include "prices.hpp"
#include "prunus/rollout.hpp"

namespace prunus::python {
namespace {

/// An item becomes a tuple of the given members.
template <class Item, auto... members>
void bind_list(nb::module_& module, const char* name) {
  using List = detail::List<Item>;
  nb::class_<List>(module, name)
      .def("__len__", &List::size)
      .def("__getitem__", [](const List& list, std::size_t index) {
        const Item item = list[index];
        return nb::make_tuple(item.*members...);
      });
}

void bind_curve(nb::module_& module) {
  nb::class_<Frontier>(module, "Frontier")
      .def_static("of", nb::overload_cast<const Tree&, Sense>(frontier), Unlocked())
      .def_static(
          "sum", [](const std::vector<Frontier>& parts) { return Frontier::sum(parts); },
          Unlocked())
      .def("pieces", &Frontier::pieces)
      .def("profits", [](const Frontier& curve) { return to_array(curve.profits()); })
      .def("costs", [](const Frontier& curve) { return to_array(curve.costs()); })
      .def("breakpoints", [](const Frontier& curve) { return to_array(curve.breakpoints()); })
      .def("piece_at", &Frontier::piece_at)
      .def("plan_at",
           [](const Frontier& curve, const Number& price, Ties ties) {
             return plan_parts(unlocked([&] { return curve.plan_at(price, ties); }));
           })
      .def("plan",
           [](const Frontier& curve, std::size_t piece, Ties ties) {
             return plan_parts(unlocked([&] { return curve.plan(piece, ties); }));
           })
      .def("events", &Frontier::events, Unlocked())
      .def("sense", &Frontier::sense)
      .def("exact", &Frontier::exact)
      .def("price_for_ratio", price_for_ratio)
      .def("price_for_budget", price_for_budget)
      .def("star", star_of, Unlocked());
}

void bind_rollout(nb::module_& module) {
  nb::class_<Rollout>(module, "Rollout")
      .def_static("of", nb::overload_cast<const Tree&>(rollout), Unlocked())
      .def("steps", &Rollout::steps)
      .def("totals", &Rollout::totals)
      .def("break_evens", [](const Rollout& steps) { return to_array(steps.break_evens()); })
      .def("order", [](const Rollout& steps) { return copy_of(steps.order()); })
      .def("step_of", [](const Rollout& steps) { return copy_of(steps.step_of()); })
      .def("total_doubles", [](const Rollout& steps) {
        std::vector<double> totals;
        for (const Corner& total : steps.totals()) {
          totals.push_back(total.profit.to_double());
          totals.push_back(total.cost.to_double());
        }
        return to_array(std::move(totals));
      });
}

}  // namespace

void bind_frontier(nb::module_& module) {
  bind_list<Piece, &Piece::profit, &Piece::cost, &Piece::price_low, &Piece::price_high>(module,
                                                                                        "Pieces");
  bind_list<Event, &Event::price, &Event::node, &Event::prune>(module, "Events");
  bind_list<Corner, &Corner::profit, &Corner::cost>(module, "Corners");
  bind_list<Step, &Step::profit, &Step::cost, &Step::break_even, &Step::nodes>(module, "Steps");
  bind_curve(module);
  bind_rollout(module);
  module.def("hull", hull, Unlocked());
}

}  // namespace prunus::python

// What the binding files share: exact numbers as Fractions, and vectors as NumPy arrays.
// The extension is private to the package, which checks and converts the user's arguments.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "interpreter.hpp"
#include "prunus/plan.hpp"

namespace prunus::python {

void bind_numbers(nb::module_& module);
void bind_tree(nb::module_& module);
void bind_questions(nb::module_& module);
void bind_frontier(nb::module_& module);
void bind_network(nb::module_& module);
void bind_search(nb::module_& module);
void bind_texts(nb::module_& module);
void bind_assembly(nb::module_& module);
void bind_report(nb::module_& module);
void bind_pruning(nb::module_& module);

/// From anything that has as_integer_ratio().
Number to_number(nb::handle value);
nb::object to_fraction(const Number& number);

/// (selected, profit, cost), which is all that the package keeps of a plan.
nb::tuple plan_parts(const Plan& plan);

template <class T>
using Input = nb::ndarray<const T, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<const T> span_of(const Input<T>& array) {
  return {array.data(), array.size()};
}

/// An array that owns the vector.
template <class T>
nb::object to_array(std::vector<T> values) {
  auto held = std::make_unique<std::vector<T>>(std::move(values));
  const nb::capsule owner(
      held.get(), [](void* vector) noexcept { delete static_cast<std::vector<T>*>(vector); });
  std::vector<T>& owned = *held.release();
  nb::ndarray<nb::numpy, T, nb::ndim<1>> array(owned.data(), {owned.size()}, owner);
  return in_python([&] { return array.cast(); });
}

template <class T>
nb::object copy_of(std::span<const T> values) {
  return to_array(std::vector<T>(values.begin(), values.end()));
}

/// From the two ends of each edge in turn.
std::vector<Edge> edges_of(const Input<Node>& ends);
/// (required, forbidden, existing).
nb::tuple lists_of(const Constraints& constraints);

}  // namespace prunus::python

template <>
struct nanobind::detail::type_caster<prunus::Number> {
  NB_TYPE_CASTER(prunus::Number, const_name("fractions.Fraction"))

  bool from_python(handle source, std::uint32_t /*flags*/, cleanup_list* /*cleanup*/) noexcept {
    try {
      value = prunus::python::to_number(source);
      return true;
    } catch (const std::exception&) {
      return false;
    }
  }

  static handle from_cpp(const prunus::Number& number, rv_policy /*policy*/,
                         cleanup_list* /*cleanup*/) noexcept {
    try {
      return prunus::python::to_fraction(number).release();
    } catch (python_error& error) {
      error.restore();
      return {};
    }
  }
};

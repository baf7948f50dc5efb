// The limits of a search, as the package hands them over.
#pragma once

#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>

#include "bindings.hpp"
#include "prunus/search.hpp"

namespace prunus::python {

/// Routing, whether to keep on, seconds, gap, bytes, threads, and a plan to start from.
using Limits = std::tuple<Routing, bool, double, std::optional<Number>, std::size_t, unsigned,
                          std::optional<NetworkPlan>>;

/// The result of ask(SearchOptions), without the GIL, and stopped by Ctrl-C.
template <class Ask>
auto searched(const Limits& limits, const Ask& ask) {
  return interruptible([&](const auto& interrupted) {
    SearchOptions options;
    double seconds = 0;
    std::optional<Number> gap;
    std::tie(options.routing, options.keep_on, seconds, gap, options.memory_limit, options.threads,
             options.start) = limits;
    options.time_limit = std::chrono::duration<double>(seconds);
    options.gap = gap.value_or(0);
    options.interrupted = interrupted;
    return ask(options);
  });
}

/// The caller's f(X, Y), for work that has released the GIL.
inline auto objective_of(const nb::callable& objective) {
  return [&objective](double x, double y) {
    return locked([&] { return static_cast<double>(nb::float_(objective(x, y))); });
  };
}

}  // namespace prunus::python

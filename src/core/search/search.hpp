// The door to the search: what the questions ask of it, in their own numbers.
#pragma once

#include <functional>
#include <optional>

#include "core/search/model.hpp"

namespace prunus::detail {

struct NetQuery {
  /// 0 or more.
  Number price;
  /// Only plans with a higher net value are sought.
  std::optional<Number> floor{};
  /// Is told the best net value, or the floor, and the bound. It says whether to go on.
  std::function<bool(const Number& value, const Number& bound)> watcher{};
};

struct Found {
  /// The best that was found, which may not be above the floor; or no entries.
  Entries tree;
  /// No plan has a higher net value. It is never below the floor. No value: there is no plan.
  std::optional<Number> bound;
  /// How often the search branched.
  std::size_t splits = 0;
};

/// However little is allowed, it finds a bound and, in a rooted model, a first tree.
Found search_net(const Model& model, const NetQuery& query, Allowance& allowance);

/// The same with at most `steps` of what is left.
inline Found search_net(const Model& model, const NetQuery& query, Steps steps,
                        Allowance& allowance) {
  return allowance.within(steps, [&](Allowance& share) { return search_net(model, query, share); });
}

/// A price just below this one, with few digits, which keeps the search's integers narrow.
Number short_price(const Model& model, const Number& price);

/// Takes from a rooted model ways that no plan has whose net value is at least `value` and whose
/// every leaf is needed or has a profit. False if no such plan is left.
bool narrow(Model& model, const Number& price, const Number& value, Allowance& allowance);

struct Units;

/// The same in integers of one width. Each is compiled in a file of its own.
template <class T>
struct Width {
  static Found search_net(const Model& model, const Units& units, const NetQuery& query,
                          Allowance& allowance);
  static bool narrow(Model& model, const Units& units, const Number& value, Allowance& allowance);
};

}  // namespace prunus::detail

// How the user wants the input understood. An empty string leaves the choice to us.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assemble/workers.hpp"
#include "prunus/number.hpp"
#include "prunus/tree.hpp"

namespace prunus::assemble {

struct Options {
  // The names of columns.
  std::string id;
  std::string parent;
  std::string from;
  std::string to;
  std::string profit;
  std::string cost;
  std::string by;
  std::string constraint;

  /// Each an id, or a place as "X,Y".
  std::vector<std::string> roots;
  /// In place of roots.
  bool any_root = false;
  std::vector<std::string> required;
  std::vector<std::string> forbidden;

  bool unit_cost = false;
  Number profit_scale = 1;
  Number cost_scale = 1;
  TreeOptions tree;

  /// In metres, or in the unit of projected coordinates.
  double snap = 0.01;
  std::optional<double> reach;
  double reach_or_default() const { return reach.value_or(100); }

  Workers workers;
  /// How messages write an option, from the command's name for it ("line-rate") and a value, which
  /// may be empty. In capitals ("ID") the value stands for one of the user's choice.
  std::function<std::string(std::string_view name, std::string_view value)> spell =
      [](std::string_view name, std::string_view value) {
        return "--" + std::string(name) + (value.empty() ? "" : " ") + std::string(value);
      };
  std::string spelt(std::string_view name, std::string_view value = "") const {
    return spell(name, value);
  }
};

}  // namespace prunus::assemble

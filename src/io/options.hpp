// How the user wants the input read. An empty string leaves the choice to the reader.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "prunus/number.hpp"
#include "prunus/tree.hpp"

namespace prunus::io {

struct InputOptions {
  std::string file;
  std::string nodes_file;

  std::string encoding;
  char separator = 0;
  char decimal = 0;

  // The names of columns.
  std::string id;
  std::string parent;
  std::string from;
  std::string to;
  std::string profit;
  std::string cost;
  std::string by;
  std::string constraint;

  std::vector<std::string> roots;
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
};

}  // namespace prunus::io

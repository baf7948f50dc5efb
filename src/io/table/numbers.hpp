// Columns of cells as exact numbers. Whether "1,234" is above a thousand cannot be told from the
// cell, so the decimal mark is decided from its whole column, and failing that from the others.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "assemble/layer.hpp"
#include "io/messages.hpp"
#include "prunus/column.hpp"

namespace prunus::io {

struct ReadAmounts {
  Amounts amounts;
  /// The decimal mark that they were read with.
  char mark = '.';
};

struct NumberStyle {
  /// The decimal mark, or 0 to find it out.
  char mark = 0;
  /// Semicolons suggest a decimal comma, and so cast doubt on "1.234"; commas speak against one.
  char separator = ',';
  /// Whether the cells are a converted table's, some of which were binary numbers.
  bool typed = false;
};

struct NamedCells {
  std::string name;
  std::span<const Cell> cells;
};

/// Throws for a column that mixes marks or currencies, or whose mark cannot be told. A single bad
/// cell is only marked, since it need not stop the other areas. `where` names a row.
std::vector<ReadAmounts> read_amounts(std::span<const NamedCells> columns, const NumberStyle& style,
                                      const std::function<std::string(std::size_t)>& where,
                                      Notes& notes);

}  // namespace prunus::io

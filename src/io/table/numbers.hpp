// Columns of cells as exact numbers. Whether "1,234" is above a thousand cannot be told from the
// cell, so the decimal mark is decided from its whole column, and failing that from the others.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "io/messages.hpp"
#include "io/table/cell.hpp"
#include "prunus/column.hpp"

namespace prunus::io {

enum class Content : std::uint8_t { number, missing, unreadable, past_limits };

struct Amounts {
  /// 0 where a cell holds no number.
  Column values;
  /// For each cell; or empty, if all are numbers.
  Buffer<Content> content;
  /// The decimal mark that they were read with.
  char mark = '.';

  Content at(std::size_t index) const { return content.empty() ? Content::number : content[index]; }
};

struct NumberStyle {
  /// The decimal mark, or 0 to find it out.
  char mark = 0;
  /// Semicolons suggest a decimal comma, and so cast doubt on "1.234"; commas speak against one.
  char separator = ',';
};

struct NamedCells {
  std::string name;
  std::span<const Cell> cells;
};

/// Throws for a column that mixes marks or currencies, or whose mark cannot be told. A single bad
/// cell is only marked, since it need not stop the other areas. `where` names a row.
std::vector<Amounts> read_amounts(std::span<const NamedCells> columns, const NumberStyle& style,
                                  const std::function<std::string(std::size_t)>& where,
                                  Notes& notes);

}  // namespace prunus::io

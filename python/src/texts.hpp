// A column of ids or words, as the cells that `assemble` reads.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "assemble/cell.hpp"

namespace prunus::python {

/// It owns its text, which stays in place when it is moved. In each `missing`, 1 marks a row that
/// has no value, and no entries at all mean that every row has one.
struct Texts {
  static Texts of_integers(std::span<const std::int64_t> values,
                           std::span<const std::uint8_t> missing);
  /// Text i is from offsets[i] to offsets[i + 1]. Nothing if one is too long for a cell.
  static std::optional<Texts> of_utf8(std::string_view data, std::span<const std::int64_t> offsets,
                                      std::span<const std::uint8_t> missing);

  assemble::Buffer<char> text;
  assemble::Cells cells;
  /// Whether some row has a value that is the empty text.
  bool has_blank = false;
};

/// The integer that of_integers would write so.
std::optional<std::int64_t> integer_in(std::string_view text);

}  // namespace prunus::python

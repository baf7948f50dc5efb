// Splits delimited text into cells (RFC 4180, with any line end and with padding around quotes).
#pragma once

#include <bit>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

#include "assemble/short_text.hpp"
#include "io/bytes/window.hpp"
#include "io/vocabulary.hpp"

namespace prunus::io {

/// Text that is no row. It has no line number yet, since a reader may have started mid-cell.
struct RowError : std::runtime_error {
  RowError(const char* at, const std::string& message)
      : std::runtime_error(message), position(at) {}
  const char* position;
};

/// `at` is at a line end, or at `end`.
inline const char* past_line_end(const char* at, const char* end) {
  return at + (at < end) + (end - at > 1 && at[0] == '\r' && at[1] == '\n');
}

struct RawCell {
  /// Without the quotes around it.
  std::string_view text;
  /// Whether `text` still has each quote in it twice.
  bool doubled_quotes = false;

  std::string unescaped() const;
};

/// Without the spaces at its ends, those that do not break or have no width included.
std::string_view trim_padding(std::string_view text);

inline std::string_view trimmed(std::string_view text) {
  const auto is_visible = [](char c) { return static_cast<signed char>(c) > ' '; };
  const bool clean = text.empty() || (is_visible(text.front()) && is_visible(text.back()));
  return clean ? text : trim_padding(text);
}

class RowReader {
 public:
  RowReader(const char* position, const char* end, char separator)
      : position_(position), end_(end), separator_(separator) {}

  const char* position() const { return position_; }

  /// Calls visit(index, RawCell) for each cell of the next row, and returns how many there were.
  template <class Visit>
  [[gnu::always_inline]] std::size_t read(const Visit& visit) {
    std::uint64_t ends = short_row();
    if (ends == 0) return read_any(visit);
    const char* const start = position_;
    const char* begin = start;
    std::size_t index = 0;
    for (; ends != 0; ends &= ends - 1) {
      const char* const end = start + std::countr_zero(ends);
      visit(index++, RawCell{{begin, static_cast<std::size_t>(end - begin)}});
      begin = end + 1;
    }
    position_ = past_line_end(begin - 1, end_);
    return index;
  }

  /// The same, cell by cell.
  template <class Visit>
  std::size_t read_any(const Visit& visit) {
    const char* at = position_;
    for (std::size_t index = 0;; ++index, ++at) {
      RawCell cell;
      const char* const begin = at;
      if (at < end_ && (*at == '"' || *at == ' ')) [[unlikely]] {
        std::tie(cell, at) = read_maybe_quoted(begin);
      } else {
        at = cell_end(begin);
        cell.text = {begin, static_cast<std::size_t>(at - begin)};
      }
      visit(index, cell);
      if (at == end_ || *at != separator_) {
        position_ = past_line_end(at, end_);
        return index + 1;
      }
    }
  }

 private:
  /// A bit for where each cell ends, if the row has no quotes and under 64 bytes; or else 0.
  std::uint64_t short_row() const {
    const Window window({position_, end_});
    const std::uint64_t stops = window.fits() ? window.any_of('\n', '\r', '"') : 0;
    if (stops == 0 || position_[std::countr_zero(stops)] == '"') return 0;
    return (window.any_of(separator_) | stops) & (stops ^ (stops - 1));
  }

  bool ends_cell(char c) const { return c == separator_ || c == '\n' || c == '\r'; }

  /// Looks at eight bytes a step, so that a short cell costs no unpredictable branch.
  const char* cell_end(const char* at) const {
    while (end_ - at >= 8) {
      const std::uint64_t word = load<std::uint64_t>(at);
      const std::uint64_t other = word ^ (each_byte * static_cast<unsigned char>(separator_));
      // The lowest bit that is set marks the first separator, or the first byte up to CR.
      const std::uint64_t found =
          (((other - each_byte) & ~other) | ((word - each_byte * ('\r' + 1)) & ~word)) &
          (each_byte << 7);
      if (found == 0) {
        at += 8;
        continue;
      }
      at += std::countr_zero(found) / 8;
      if (ends_cell(*at)) return at;
      ++at;
    }
    while (at < end_ && !ends_cell(*at)) ++at;
    return at;
  }

  /// The cell, and where it ends.
  std::pair<RawCell, const char*> read_maybe_quoted(const char* begin) const;

  const char* position_;
  const char* end_;
  char separator_;
};

/// The start of the line after the one that `at` is in, or `end`.
const char* next_line(const char* at, const char* end);

}  // namespace prunus::io

#include "io/output/csv.hpp"

#include <algorithm>
#include <array>

#include "core/door.hpp"
#include "io/table/decimal.hpp"

namespace prunus::io {
namespace {

/// Text that is guarded already is guarded again, so that reading it back is never in doubt.
bool needs_guard(std::string_view cell) {
  if (cell.empty() || cell.front() > '@' || (cell.front() >= '0' && cell.front() <= '9'))
    return false;
  cell.remove_prefix(std::min(cell.size(), cell.find_first_not_of("' \n")));
  if (cell.empty() || std::string_view("=+-@\t\r").find(cell.front()) == std::string_view::npos)
    return false;
  if (cell[0] == '-' && cell.size() > 1 && cell.size() < 10 &&
      short_integer(&cell[1], cell.size() - 1) != not_digits)
    return false;  // the usual case, and quick to tell
  return !parse_decimal(cell, '.') && !parse_decimal(cell, ',');
}

}  // namespace

void append_csv(std::string& out, std::string_view cell) {
  // A spreadsheet may be set to split at semicolons or tabs, and would then see a new cell.
  const bool plain = std::none_of(cell.begin(), cell.end(), [](char c) {
    return c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t';
  });
  if (plain && !cell.starts_with("# ")) {
    out += cell;
  } else {
    append_quoted(out, cell);
  }
}

void append_quoted(std::string& out, std::string_view cell) {
  out += '"';
  for (const char c : cell) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

void append_csv_text(std::string& out, std::string_view cell, bool raw) {
  if (raw || !needs_guard(cell)) return append_csv(out, cell);
  append_csv(out, '\'' + std::string(cell));
}

std::string_view plain_line(std::string_view text, std::size_t width) {
  // What a byte is, and in the high half what must not follow it.
  enum : std::uint8_t { comma = 1, not_at_an_end = 2, stop = 4 };
  static constexpr auto kinds = [] {
    std::array<std::uint8_t, 256> all{};
    for (std::size_t c = 0; c < all.size(); ++c) {
      if (c <= '#' || c > '~' || c == '\'' || c == '+' || c == '-' || c == '=' || c == '@')
        all[c] = not_at_an_end | comma << 4;
    }
    for (const char c : {'"', ';', '\t', '\n', '\r'}) all[c] = stop;
    all[','] = comma | not_at_an_end << 4;
    return all;
  }();
  unsigned before = kinds[','];
  unsigned clashes = 0;
  std::size_t commas = 0;
  std::size_t size = 0;
  for (; size < text.size(); ++size) {
    const unsigned kind = kinds[static_cast<unsigned char>(text[size])];
    if (kind == stop) break;
    clashes |= before >> 4 & kind;
    commas += kind & comma;
    before = kind;
  }
  const bool whole = size == text.size() || text[size] == '\n' || text[size] == '\r';
  const bool plain = (clashes | (before & not_at_an_end)) == 0 && commas + 1 == width;
  return text.substr(0, whole && plain ? size : 0);
}

void CsvWriter::cells(std::string_view line) {
  if (used_ + line.size() < sizeof buffer_)
    return end_cell(std::ranges::copy(line, buffer_ + used_).out);
  flush() += line;
  end_cell(buffer_);
}

void CsvWriter::any_text(std::string_view cell) {
  append_csv_text(flush(), cell, raw_text_);
  end_cell(buffer_);
}

void CsvWriter::number(const Number& value) {
  static_assert(detail::longest_short_decimal <= longest);
  if (char* const end = detail::write_short_decimal(room(), value)) return end_cell(end);
  flush() += value.to_string();
  end_cell(buffer_);
}

void CsvWriter::integer(std::int64_t value) { end_cell(detail::write_integer(room(), value)); }

std::string_view unguarded(std::string_view cell) {
  return cell.starts_with('\'') && needs_guard(cell) ? cell.substr(1) : cell;
}

}  // namespace prunus::io

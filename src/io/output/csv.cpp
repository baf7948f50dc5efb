#include "io/output/csv.hpp"

#include <algorithm>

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

std::string_view unguarded(std::string_view cell) {
  return cell.starts_with('\'') && needs_guard(cell) ? cell.substr(1) : cell;
}

}  // namespace prunus::io

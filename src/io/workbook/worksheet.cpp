#include "io/workbook/worksheet.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cmath>

#include "io/bytes/packing.hpp"
#include "io/limits.hpp"
#include "io/table/decimal.hpp"
#include "io/table/typed_cells.hpp"

namespace prunus::io {

void CellBudget::spend(std::size_t count, std::size_t bytes_each) {
  bytes_each += sizeof(Worksheet::Entry);
  if (count > left_ / bytes_each) refuse_unpacked_size(zip_.name(), zip_.limit());
  left_ -= count * bytes_each;
}

Datum stored_number(std::string_view digits) {
  double number = 0;
  const char* const begin = digits.data();
  const char* const end = begin + digits.size();
  const auto read = fast_float::from_chars(begin, end, number);
  if (read.ec != std::errc() || read.ptr != end || !std::isfinite(number))
    return error_cell("#NUM!");
  return {ValueType::real, fmt::format("{}", number)};
}

Datum error_cell(std::string_view code) {
  const bool plain = code.starts_with('#') && code.find_first_of(", \"\r\n") == std::string::npos;
  return {ValueType::flaw, std::string(plain ? code : "#ERROR!")};
}

void spread_merged_cells(Worksheet& sheet, CellBudget& budget) {
  const auto entry_at = [](Worksheet::Row& row, std::size_t column) {
    return std::partition_point(row.entries.begin(), row.entries.end(),
                                [&](const auto& entry) { return entry.column < column; });
  };
  for (const Worksheet::Merge& merge : sheet.merges) {
    auto row = std::partition_point(sheet.rows.begin(), sheet.rows.end(),
                                    [&](const auto& r) { return r.index < merge.first_row; });
    if (row == sheet.rows.end() || row->index != merge.first_row) continue;
    const auto top = entry_at(*row, merge.column);
    if (top == row->entries.end() || top->column != merge.column) continue;
    const std::string& text = top->value.text;
    const bool is_amount = parse_decimal(text, '.') || parse_decimal(text, ',');
    const Datum below = is_amount ? error_cell(merged_cell) : top->value;
    for (++row; row != sheet.rows.end() && row->index <= merge.last_row; ++row) {
      budget.spend(1, below.text.size() + row->entries.size());
      const auto entry = entry_at(*row, merge.column);
      if (entry != row->entries.end() && entry->column == merge.column) {
        entry->value = below;  // what a merge hides is not what the user sees
      } else {
        row->entries.insert(entry, {merge.column, below});
      }
    }
  }
}

std::shared_ptr<const Source> as_table(const Worksheet& sheet, const std::string& name,
                                       std::size_t limit) {
  std::size_t width = 0;
  for (const auto& row : sheet.rows) width = std::max(width, row.entries.back().column + 1);
  // No separator speaks for a decimal point or against one, just as a tab does not.
  Conversion table(name, {.format = Provenance::Format::workbook, .separator = '\t'}, limit);
  std::vector<Datum> cells;
  for (std::size_t i = 0; i < sheet.rows.size(); ++i) {
    const Worksheet::Row& row = sheet.rows[i];
    // Whichever row is the header, no other may be wider.
    cells.assign(i <= limits::title_rows ? width : row.entries.back().column + 1, {});
    for (const auto& [column, value] : row.entries) cells[column] = value;
    table.add_row(cells, row.index + 1);
  }
  return std::move(table).finish(
      [name](std::size_t row) { return fmt::format("{}:{}", name, row); });
}

}  // namespace prunus::io

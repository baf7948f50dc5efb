#include "io/table/column_types.hpp"

#include "io/table/decimal.hpp"
#include "io/table/typed_cells.hpp"

namespace prunus::io {
ValueType written_type(std::string_view cell, bool point_is_decimal) {
  if (is_missing(cell)) return ValueType::empty;
  if (!is_json_number(cell)) return ValueType::text;
  const std::size_t power = cell.find_first_of("eE");
  if (power != std::string_view::npos && cell[power + 1] != '-' && cell[power + 1] != '+')
    return ValueType::text;
  const std::size_t point = cell.find('.');
  if (point == std::string_view::npos && power == std::string_view::npos)
    return cell.size() <= 18 ? ValueType::integer : ValueType::text;
  const bool may_be_thousands = point + 4 == cell.size() && !point_is_decimal;
  return may_be_thousands ? ValueType::text : ValueType::real;
}

ValueType common_type(ValueType a, ValueType b) {
  if (a == b || b == ValueType::empty) return a;
  if (a == ValueType::empty) return b;
  const auto are = [&](ValueType one, ValueType other) {
    return (a == one && b == other) || (a == other && b == one);
  };
  if (are(ValueType::integer, ValueType::real)) return ValueType::real;
  return are(ValueType::date, ValueType::date_time) ? ValueType::date_time : ValueType::text;
}

std::vector<ValueType> column_types(const Table& table, char mark) {
  const Provenance& provenance = table.source().provenance();
  const bool point_is_decimal = mark == '.' || (mark == 0 && table.number_separator() == ',');
  std::vector<ValueType> types(table.names().size(), ValueType::empty);
  std::vector<RawCell> cells;
  for (std::size_t row = 0; row < table.size(); ++row) {
    table.read_row(row, cells);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::string_view text = trimmed(cells[i].text);
      const ValueType type = provenance.converted() ? stored_type(text, provenance)
                                                    : written_type(text, point_is_decimal);
      if (type != ValueType::flaw) types[i] = common_type(types[i], type);
      if (mark == ',' && !provenance.converted() && type == ValueType::real)
        types[i] = ValueType::text;
    }
  }
  for (std::size_t i = 0; i < types.size(); ++i) {
    const auto declared = provenance.types.find(table.names()[i]);
    if (declared != provenance.types.end()) types[i] = declared->second;
  }
  return types;
}

Datum typed_cell(const Table& table, const RawCell& cell, ValueType type) {
  const Provenance& provenance = table.source().provenance();
  const std::string_view text = trimmed(cell.text);
  if (text.empty() || (type != ValueType::text && is_missing(text))) return {};
  if (provenance.converted()) {
    const ValueType own = stored_type(text, provenance);
    const bool is_date = type == ValueType::date || type == ValueType::date_time;
    if (own != ValueType::text || !is_date || provenance.types.empty()) type = own;
  }
  return {type, RawCell{text, cell.doubled_quotes}.unescaped()};
}

}  // namespace prunus::io

// The type of each column, for formats that have types.
#pragma once

#include <string_view>
#include <vector>

#include "io/table/table.hpp"

namespace prunus::io {

/// The type that can hold values of both.
ValueType common_type(ValueType a, ValueType b);

/// Of plain text: a number only if a program would write it so, and so not 007 or 12E3.
ValueType written_type(std::string_view cell, bool point_is_decimal);

/// As a converted table has them. In plain text a column holds numbers only if all its cells do.
/// `mark` is the decimal mark that the user gave, or 0. The table must be loaded.
std::vector<ValueType> column_types(const Table& table, char mark);

/// `type` is its column's.
Datum typed_cell(const Table& table, const RawCell& cell, ValueType type);

}  // namespace prunus::io

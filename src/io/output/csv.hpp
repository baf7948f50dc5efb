// Cells of CSV, and the apostrophe that keeps a spreadsheet from running one as a formula.
#pragma once

#include <string>
#include <string_view>

namespace prunus::io {

/// In quotes if it needs them.
void append_csv(std::string& out, std::string_view cell);

void append_quoted(std::string& out, std::string_view cell);

/// As append_csv for the user's text, after an apostrophe if it would pass for a formula, unless
/// `raw`.
void append_csv_text(std::string& out, std::string_view cell, bool raw);

/// Without the apostrophe that append_csv_text adds.
std::string_view unguarded(std::string_view cell);

}  // namespace prunus::io

// A spreadsheet's dates, which it counts in days.
#pragma once

#include <optional>
#include <string_view>

#include "io/bytes/provenance.hpp"

namespace prunus::io {

Datum date_of_serial(double days, bool from_1904);
/// From ISO 8601, which may be a duration too.
Datum written_date(std::string_view text);
/// For "2024-03-01" or "2024-03-01T12:30:00". No value for anything else, or before March 1900.
std::optional<double> serial_of_date(std::string_view text);

}  // namespace prunus::io

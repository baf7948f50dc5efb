#include "io/workbook/dates.hpp"

#include <cmath>
#include <ctime>

#include "io/workbook/worksheet.hpp"

namespace prunus::io {
namespace {

constexpr double seconds_in_day = 86400;
constexpr double serial_of_1970 = 25569;
/// Excel takes 1900 for a leap year, so its count is a day off until then.
constexpr double serial_of_march_1900 = 61;

}  // namespace

Datum date_of_serial(double days, bool from_1904) {
  if (std::abs(days) > 3e6) return error_cell("#DATE!");
  const bool only_time = days >= 0 && days < 1;
  days += from_1904 ? 1462 : days < serial_of_march_1900 - 1 ? 1 : 0;
  const std::time_t seconds = std::llround((days - serial_of_1970) * seconds_in_day);
  std::tm parts{};
  gmtime_r(&seconds, &parts);
  char text[64];
  std::strftime(text, sizeof text, only_time ? "%T" : "%FT%T", &parts);
  return written_date(text);
}

Datum written_date(std::string_view text) {
  if (text.find_first_not_of("0123456789-+:.TZPHMSD") != std::string_view::npos ||
      text.find_first_of(":-P") == std::string_view::npos) {
    return error_cell("#DATE!");
  }
  if (text.ends_with("T00:00:00")) text.remove_suffix(9);
  return {text.find('T') == std::string_view::npos ? ValueType::date : ValueType::date_time,
          std::string(text)};
}

std::optional<double> serial_of_date(std::string_view text) {
  const std::string copy(text);
  std::tm parts{};
  const char* const end = strptime(copy.c_str(), text.size() > 10 ? "%FT%T" : "%F", &parts);
  if (end == nullptr || *end != '\0') return std::nullopt;
  const double days = static_cast<double>(timegm(&parts)) / seconds_in_day + serial_of_1970;
  return days >= serial_of_march_1900 ? std::optional(days) : std::nullopt;
}

}  // namespace prunus::io

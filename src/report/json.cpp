#include "report/json.hpp"

#include <fmt/core.h>

#include <cmath>

namespace prunus::report::json {

Value text(std::string_view value) {
  Value quoted = "\"";
  for (const char c : value) {
    if (static_cast<unsigned char>(c) < ' ' || c == '"' || c == '\\' || c == '<') {
      quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      quoted += c;
    }
  }
  return quoted += '"';
}

Value real(double value, int digits) {
  if (std::isnan(value)) return null;
  // JSON has no word for infinity, but a script reads these as one.
  if (std::isinf(value)) return value > 0 ? "1e999" : "-1e999";
  return fmt::format("{:.{}g}", value, digits);
}

Value object(std::initializer_list<std::pair<std::string_view, Value>> members) {
  Value result = "{";
  for (const auto& [name, value] : members) {
    if (result.size() > 1) result += ',';
    result.append(text(name)).append(":").append(value);
  }
  result += '}';
  return result;
}

}  // namespace prunus::report::json

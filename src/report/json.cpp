#include "report/json.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace prunus::report::json {

Value text(std::string_view value) {
  Value quoted = "\"";
  for (const char c : value) {
    if (static_cast<unsigned char>(c) < ' ' || c == '"' || c == '\\' || c == '<') {
      constexpr std::string_view hex = "0123456789abcdef";
      quoted.append("\\u00").append({hex[c / 16], hex[c % 16]});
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
  std::array<char, 32> buffer{};
  char* const begin = buffer.data();
  return {
      begin,
      std::to_chars(begin, begin + buffer.size(), value, std::chars_format::general, digits).ptr};
}

Value real(const std::optional<Number>& value, int digits) {
  return value ? real(value->to_double(), digits) : null;
}

Value name(std::string_view value) {
  constexpr std::size_t longest = 200;
  if (value.size() <= longest) return text(value);
  std::size_t end = longest;
  while (end > 0 && (value[end] & 0xc0) == 0x80) --end;  // not inside a character
  return text(std::string(value.substr(0, end)) + "…");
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

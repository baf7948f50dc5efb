// JSON for the page's script. It holds no "<", so no text in it can end the element it stands in.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "prunus/number.hpp"

namespace prunus::report::json {

/// A value, already written out.
using Value = std::string;

inline constexpr const char* null = "null";

inline Value boolean(bool value) { return value ? "true" : "false"; }
Value text(std::string_view value);
/// Rounded to `digits` significant digits. NaN becomes null.
Value real(double value, int digits = 15);
Value real(const std::optional<Number>& value, int digits = 15);
/// Text that is cut short if it is far too long to read.
Value name(std::string_view value);
Value object(std::initializer_list<std::pair<std::string_view, Value>> members);

/// Grows by one value at a time.
class Array {
 public:
  void add(std::string_view value) {
    if (!items_.empty()) items_ += ',';
    items_ += value;
  }
  Value value() const { return '[' + items_ + ']'; }

 private:
  std::string items_;
};

/// The array of write(item), for each item.
template <class Range, class Write>
Value array(const Range& items, const Write& write) {
  Array result;
  for (const auto& item : items) result.add(write(item));
  return result.value();
}

template <class Range>
Value integers(const Range& items) {
  return array(items, [](auto item) { return std::to_string(item); });
}

}  // namespace prunus::report::json

#include "io/geo/wkt.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cmath>

#include "io/bytes/encoding.hpp"
#include "io/messages.hpp"

namespace prunus::io {
namespace {

struct WktType {
  std::string_view name;
  /// How many lists are around a position. A collection has -1.
  int lists;
};

constexpr WktType wkt_types[] = {{"Point", 0},
                                 {"LineString", 1},
                                 {"Polygon", 2},
                                 {"MultiPoint", 1},
                                 {"MultiLineString", 2},
                                 {"MultiPolygon", 3},
                                 {"GeometryCollection", -1}};

constexpr int nested_collections = 16;

class WktParser {
 public:
  explicit WktParser(std::string_view text) : rest_(text) {}

  bool begins_well() {
    if (take_word("srid")) return take('=');
    const std::string name = word();
    if (!find_type(name) && !name.ends_with("curve") && name != "circularstring") return false;
    take_dimensions();
    return take('(') || take_word("empty");
  }

  WktGeometry run() {
    WktGeometry result;
    if (take_word("srid")) {
      expect('=');
      const double code = number();
      expect(';');
      if (code > 0) result.system = fmt::format("EPSG:{}", code);
    }
    geometry(0);
    skip_spaces();
    if (!rest_.empty()) refuse("the end");
    result.json = std::move(json_);
    return result;
  }

 private:
  [[noreturn]] void refuse(std::string_view wanted) const {
    if (rest_.empty()) throw WktError(fmt::format("it ends where {} should follow", wanted));
    throw WktError(fmt::format("it has {} where {} should be", quote(rest_.substr(0, 20)), wanted));
  }

  void skip_spaces() {
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r\n")));
  }

  bool take(char mark) {
    skip_spaces();
    const bool found = rest_.starts_with(mark);
    rest_.remove_prefix(found ? 1 : 0);
    return found;
  }

  void expect(char mark) {
    if (!take(mark)) refuse(quote({&mark, 1}));
  }

  std::string word() {
    skip_spaces();
    const auto is_letter = [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; };
    const std::string_view letters(rest_.begin(),
                                   std::find_if_not(rest_.begin(), rest_.end(), is_letter));
    rest_.remove_prefix(letters.size());
    return lower_case(letters);
  }

  bool take_word(std::string_view wanted) {
    const std::string_view before = rest_;
    if (word() == wanted) return true;
    rest_ = before;
    return false;
  }

  double number() {
    take('+');
    double value = 0;
    const auto read = fast_float::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    // Without a space after it, "1.5.2" would pass for two numbers.
    const std::string_view after = rest_.substr(read.ptr - rest_.data());
    if (read.ec != std::errc() || (!after.empty() && after.find_first_of(" \t\r\n,);") != 0))
      refuse("a number");
    rest_ = after;
    return value;
  }

  /// Also notes whether it ends as "POINTM" does.
  const WktType* find_type(std::string_view name) {
    only_measures_ = name.ends_with('m') && !name.ends_with("zm");
    name = name.substr(0, name.find_last_not_of("zm") + 1);
    for (const WktType& type : wkt_types) {
      if (lower_case(type.name) == name) return &type;
    }
    return nullptr;
  }

  void take_dimensions() {
    if (!take_word("z") && !take_word("zm") && take_word("m")) only_measures_ = true;
  }

  void position() {
    double values[4] = {0, 0, 0, 0};
    std::size_t count = 0;
    do {
      values[count++] = number();
      skip_spaces();
    } while (count < 2 || (count < 4 && !rest_.empty() && rest_[0] != ',' && rest_[0] != ')'));
    if (!std::isfinite(values[0]) || !std::isfinite(values[1]))
      throw WktError("a coordinate is not finite");
    json_ += fmt::format("[{}, {}", values[0], values[1]);
    if (count > 2 && !only_measures_ && std::isfinite(values[2]))
      json_ += fmt::format(", {}", values[2]);
    json_ += ']';
  }

  template <class Item>
  void list(const Item& item) {
    json_ += '[';
    if (!take_word("empty")) {
      expect('(');
      for (item(); take(','); item()) json_ += ", ";
      expect(')');
    }
    json_ += ']';
  }

  /// `is_point` allows a position its own brackets.
  void coordinates(int lists, bool is_point) {
    if (lists > 0) return list([&] { coordinates(lists - 1, is_point); });
    if (is_point && take_word("empty")) {
      json_ += "[]";
    } else if (is_point && take('(')) {
      position();
      expect(')');
    } else {
      position();
    }
  }

  void geometry(int depth) {
    const std::string_view start = rest_;
    const WktType* const type = find_type(word());
    if (type == nullptr) rest_ = start, refuse("a point, a polygon or a line of straight pieces");
    if (depth > nested_collections) throw WktError("its collections are nested too deeply");
    take_dimensions();
    json_ += fmt::format(R"({{"type": "{}", "{}": )", type->name,
                         type->lists < 0 ? "geometries" : "coordinates");
    if (type->lists < 0) {
      list([&] { geometry(depth + 1); });
    } else {
      coordinates(type->lists, type->name.ends_with("Point"));
    }
    json_ += '}';
  }

  std::string_view rest_;
  bool only_measures_ = false;
  std::string json_;
};

}  // namespace

bool looks_like_wkt(std::string_view text) { return WktParser(text).begins_well(); }

WktGeometry parse_wkt(std::string_view text) { return WktParser(text).run(); }

}  // namespace prunus::io

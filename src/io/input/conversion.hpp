// Every other format is written out as CSV or GeoJSON in memory, so that there is one reader of
// tables and one of maps, with one set of rules.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/bytes/source.hpp"

namespace prunus::io {

/// Takes rows, or else features.
class Conversion {
 public:
  /// The user's name for the place of a row or a feature, given its number.
  using Where = std::function<std::string(std::size_t)>;

  /// It throws if the text grows past `limit`.
  Conversion(std::string name, Provenance provenance, std::size_t limit)
      : name_(std::move(name)), provenance_(std::move(provenance)), limit_(limit) {}

  void add_row(std::span<const Datum> cells, std::size_t number);
  /// `system` may be empty.
  void begin_map(std::string_view system);
  /// `geometry` is JSON, or empty.
  void add_feature(std::span<const std::string> names, std::span<const Datum> cells,
                   std::string_view geometry, std::size_t number);

  std::shared_ptr<const Source> finish(Where where) &&;

 private:
  void begin_item(std::size_t number);

  std::string name_;
  Provenance provenance_;
  std::size_t limit_;
  bool is_map_ = false;
  std::string text_;
  std::vector<std::size_t> starts_;
  std::vector<std::size_t> numbers_;
};

}  // namespace prunus::io

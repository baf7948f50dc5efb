#include "io/input/conversion.hpp"

#include <algorithm>

#include "io/bytes/packing.hpp"
#include "io/output/csv.hpp"
#include "io/output/listing.hpp"
#include "io/table/row_reader.hpp"

namespace prunus::io {

void Conversion::begin_item(std::size_t number) {
  if (text_.size() > limit_) refuse_unpacked_size(name_, limit_);
  starts_.push_back(text_.size());
  numbers_.push_back(number);
}

void Conversion::add_row(std::span<const Datum> cells, std::size_t number) {
  begin_item(number);
  const auto is_empty = [](const Datum& cell) { return cell.text.empty(); };
  const bool is_comment = !cells.empty() && cells.front().text.starts_with("# ") &&
                          std::all_of(cells.begin() + 1, cells.end(), is_empty);
  for (std::size_t i = 0; i < cells.size() && !is_comment; ++i) {
    if (i > 0) text_ += ',';
    if (cells[i].type == ValueType::text) {
      append_quoted(text_, trimmed(cells[i].text));
    } else {
      text_ += cells[i].text;
    }
  }
  // A row may stop short, but one cell alone would be taken for a stray line.
  text_ += cells.size() == 1 && starts_.size() > 1 ? ",\n" : "\n";
}

void Conversion::begin_map(std::string_view system) {
  is_map_ = true;
  text_ = R"({"type": "FeatureCollection", )";
  if (!system.empty()) {
    append_json_string(text_ += R"("crs": {"type": "name", "properties": {"name": )", system);
    text_ += "}}, ";
  }
  text_ += R"("features": [)";
}

void Conversion::add_feature(std::span<const std::string> names, std::span<const Datum> cells,
                             std::string_view geometry, std::size_t number) {
  if (!starts_.empty()) text_ += ',';
  begin_item(number);
  text_ += R"({"properties":{)";
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i].empty()) continue;
    append_json_key(text_, names[i]);
    append_json_value(text_, cells[i]);
  }
  ((text_ += R"(},"geometry":)") += geometry.empty() ? "null" : geometry) += '}';
}

std::shared_ptr<const Source> Conversion::finish(Where where) && {
  if (is_map_) text_ += "]}";
  provenance_.locate = [starts = std::move(starts_), numbers = std::move(numbers_),
                        where = std::move(where), name = name_](std::size_t offset) {
    const auto after = std::upper_bound(starts.begin(), starts.end(), offset) - starts.begin();
    return after == 0 ? name : where(numbers[after - 1]);
  };
  return std::make_shared<const Source>(std::move(name_), std::move(text_), std::move(provenance_));
}

}  // namespace prunus::io

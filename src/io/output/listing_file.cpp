#include "io/output/listing_file.hpp"

#include "io/output/csv.hpp"
#include "io/output/edge_names.hpp"

namespace prunus::io {

ListingFile::ListingFile(Output& output, OutputFormat format, const std::string& by,
                         const std::vector<std::string>& columns, bool raw_text)
    : output_(output), with_areas_(!by.empty()), width_(columns.size()), raw_text_(raw_text) {
  if (format == OutputFormat::xlsx) {
    std::vector<Datum> names(with_areas_ ? 1 : 0, {ValueType::text, by});
    for (const std::string& name : columns) names.push_back({ValueType::text, name});
    sheet_.emplace(output.name(), "results").add_row(names);
    return;
  }
  output.text() += prefix(by);
  for (const std::string& name : columns) output.text() += name + ',';
  output.text().back() = '\n';
}

std::string ListingFile::prefix(std::string_view area) const {
  std::string cell;
  if (with_areas_) append_csv_text(cell, area, raw_text_), cell += ',';
  return cell;
}

void ListingFile::add(const Area& area, const Listing& listing) {
  std::optional<EdgeNames> edges;
  if (listing.columns.back() == edge_name_column) edges.emplace(area);
  const ValueWriter writer{area.ids, raw_text_, edges ? &*edges : nullptr};
  if (!sheet_) return writer.csv_rows(output_, listing, prefix(area.name), width_);
  for (std::size_t row = 0; row < listing.size; ++row) {
    std::vector<Datum> cells(with_areas_ ? 1 : 0, {ValueType::text, std::string(area.name)});
    for (const Value& value : listing.row(row)) cells.push_back(writer.datum(value));
    sheet_->add_row(cells);
  }
}

void ListingFile::finish() {
  if (sheet_) output_.text() = std::move(*sheet_).finish();
}

}  // namespace prunus::io

// The listings of all areas as one table, in CSV or in a workbook.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "assemble/area.hpp"
#include "io/output/listing.hpp"
#include "io/output/output_format.hpp"
#include "io/workbook/xlsx_writer.hpp"

namespace prunus::io {

class ListingFile {
 public:
  /// `by` names a first column for the areas, unless it is empty.
  ListingFile(Output& output, OutputFormat format, const std::string& by,
              const std::vector<std::string>& columns, bool raw_text);

  /// It may lack the last columns.
  void add(const Area& area, const Listing& listing);
  void finish();

 private:
  void add_csv(std::string_view area, const Listing& listing, const ValueWriter& writer);

  Output& output_;
  bool with_areas_;
  std::size_t width_;
  bool raw_text_;
  std::optional<XlsxWriter> sheet_;
};

}  // namespace prunus::io

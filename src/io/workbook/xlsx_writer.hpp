// A workbook of one sheet. Text is stored as text, so no cell can be run as a formula.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "io/bytes/provenance.hpp"

namespace prunus::io {

class XlsxWriter {
 public:
  /// `file` is for messages. The first row is the header.
  XlsxWriter(std::string file, std::string sheet)
      : file_(std::move(file)), sheet_(std::move(sheet)) {}

  /// Throws past what a sheet can hold.
  void add_row(std::span<const Datum> cells);
  /// The file's bytes.
  std::string finish() &&;

 private:
  void add_cell(const Datum& cell, std::size_t column);

  std::string file_;
  std::string sheet_;
  std::size_t rows_ = 0;
  std::string widths_;
  std::string data_;
};

}  // namespace prunus::io

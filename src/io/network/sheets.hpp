// Opens the input files, and decides what kind of table each is and which columns to read.
#pragma once

#include <memory>

#include "io/network/sheet.hpp"

namespace prunus::io {

struct Sheets {
  /// A node table if it has a column for Role::parent, and else an edge table.
  std::unique_ptr<Sheet> main;
  /// The rows of --nodes, or the points that come with the lines. May be null.
  std::unique_ptr<Sheet> loads;
};

/// `nodes` may be null.
Sheets open_sheets(std::shared_ptr<const Source> main, std::shared_ptr<const Source> nodes,
                   const InputOptions& options, Notes& notes);

}  // namespace prunus::io

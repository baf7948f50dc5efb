// A table of nodes or of edges, from delimited text or from the properties of GeoJSON features.
#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/geo/features.hpp"
#include "io/network/roles.hpp"
#include "io/table/numbers.hpp"
#include "io/table/table.hpp"

namespace prunus::io {

class Sheet {
 public:
  explicit Sheet(Table rows) : table(std::move(rows)) {}
  Sheet(std::shared_ptr<const Features> all, std::vector<std::size_t> chosen)
      : table(property_table(*all, chosen)), features(std::move(all)), chosen_(std::move(chosen)) {}

  /// Of lines and points alike.
  static std::unique_ptr<Sheet> of_all(const std::shared_ptr<const Features>& all);

  Table table;
  RoleColumns columns;
  /// Those whose amounts were read with a decimal comma.
  std::vector<int> comma_columns;
  /// Null for delimited text.
  std::shared_ptr<const Features> features;

  const std::string& file() const { return (features ? *features->source : table.source()).name(); }
  Heading heading(const InputOptions& options) const;
  /// "town.csv:41", or "town.geojson:7 (feature 3)".
  std::string where(std::size_t row) const;
  const Feature& feature(std::size_t row) const { return features->list[chosen_[row]]; }
  std::size_t feature_number(std::size_t row) const { return chosen_[row] + 1; }

  /// From the geometry, or from columns such as x and y, which are read at the first call.
  Point position(std::size_t row) const;
  /// No value if there are no coordinates.
  std::optional<Metric> metric() const;

 private:
  void read_positions() const;

  std::vector<std::size_t> chosen_;
  mutable std::once_flag positions_read_;
  mutable std::vector<Point> positions_;
  mutable std::optional<Metric> metric_;
};

/// Some rows of a sheet. Record i comes from row(i).
struct Origin {
  /// Null if there is no such file.
  const Sheet* sheet = nullptr;
  std::size_t size = 0;
  /// Empty if it is every row in turn. A link that the reader added has -1.
  Buffer<Node> rows;

  Node row(std::size_t record) const {
    return rows.empty() ? static_cast<Node>(record) : rows[record];
  }
  std::string where(std::size_t record) const {
    return row(record) < 0 ? sheet->file() : sheet->where(row(record));
  }
};

/// The columns that have a role, for those rows. A column that the sheet lacks is empty.
struct Records : Origin {
  Cells id;
  Cells parent;
  Cells from;
  Cells to;
  Cells area;
  Cells constraint;
  std::optional<Amounts> profit;
  std::optional<Amounts> cost;

  /// Reads sheet.columns.
  static Records load(Sheet& sheet, const InputOptions& options, Notes& notes);
  /// The chosen records, without their area. -1 gives one with empty cells and amounts of 0.
  Records take(std::span<const Node> chosen) const;

  /// Throws for the first amount that cannot be read.
  void check_amounts() const;
  /// Throws for the first empty cell.
  void check_filled(std::span<const Cell> cells, Role role) const;
};

}  // namespace prunus::io

#include "io/input/file_layer.hpp"

#include <algorithm>
#include <numeric>

#include "io/limits.hpp"
#include "io/parallel.hpp"
#include "io/table/decimal.hpp"

namespace prunus::io {
namespace {

/// Coordinates have no marks between thousands, so a comma in one is its decimal mark.
double coordinate(std::string_view text) {
  const bool comma = text.find('.') == std::string_view::npos;
  const std::optional<Decimal> value = parse_decimal(text, comma ? ',' : '.');
  return value ? value->to_double() : Point().x;
}

}  // namespace

std::unique_ptr<FileLayer> FileLayer::of_all(const std::shared_ptr<const Features>& all) {
  std::vector<std::size_t> chosen(all->list.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  return std::make_unique<FileLayer>(all, std::move(chosen));
}

std::string FileLayer::where_header() const {
  if (features) return name();
  // Counted here, since Source::where would count the lines of the whole file.
  const char* const begin = table.source().text().data();
  const std::size_t line = count_line_ends(begin, table.header().start) + 1;
  return fmt::format("{}:{}", name(), line);
}

std::string FileLayer::where(std::size_t row) const {
  if (!features) return table.source().where(table.start(row));
  return fmt::format("{} (feature {})", features->source->where(feature(row).start), number(row));
}

void FileLayer::read_positions() const {
  const std::vector<std::string>& names = table.names();
  std::array<int, 2> axes{find_column(names, {"lon", "lng", "long", "longitude"}),
                          find_column(names, {"lat", "latitude"})};
  bool degrees = axes[0] != no_column && axes[1] != no_column;
  if (!degrees) {
    axes = {find_column(names, {"x", "easting", "xcoord"}),
            find_column(names, {"y", "northing", "ycoord"})};
  }
  for (const int axis : axes) {
    if (axis == no_column || axis == columns[Role::profit] || axis == columns[Role::cost]) return;
  }
  const Scan scan = scan_rows(table.source(), table.header(), axes);
  positions_.resize(table.size());
  parallel_blocks(table.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; ++row) {
      const Point p{coordinate(scan.columns[0][row].text()),
                    coordinate(scan.columns[1][row].text())};
      if (std::abs(p.x) <= limits::coordinate && std::abs(p.y) <= limits::coordinate)
        positions_[row] = p;
    }
  });
  for (const Point p : positions_) degrees &= !(std::abs(p.y) > 90);
  metric_ = metric_for(degrees);
}

const Metric* FileLayer::metric() const {
  if (features) return features->metric.get();
  std::call_once(positions_read_, [&] { read_positions(); });
  return metric_.get();
}

Point FileLayer::position(std::size_t row) const {
  if (features) return shape(row).position();
  return metric() ? positions_[row] : Point();
}

Contents FileLayer::read(std::span<const int> texts, std::span<const int> amounts,
                         assemble::Notes& notes) {
  std::vector<int> wanted(texts.begin(), texts.end());
  for (const int column : amounts) {
    if (std::count(wanted.begin(), wanted.end(), column) == 0) wanted.push_back(column);
  }
  Contents contents{0, table.load(wanted), {}};
  contents.rows = table.size();
  std::vector<NamedCells> numbers;
  for (const int column : amounts) {
    const auto slot = std::find(wanted.begin(), wanted.end(), column) - wanted.begin();
    numbers.push_back({table.names()[column], contents.texts[slot]});
  }
  // JSON has only the decimal point, whatever the flag says of another file.
  const NumberStyle style{features && decimal == ',' ? '\0' : decimal, table.header().separator};
  Notes own;
  std::vector<ReadAmounts> read =
      read_amounts(numbers, style, [&](std::size_t row) { return where(row); }, own);
  notes.list.insert(notes.list.end(), own.list.begin(), own.list.end());
  for (std::size_t i = 0; i < read.size(); ++i) {
    if (read[i].mark == ',') comma_columns.push_back(amounts[i]);
    contents.amounts.push_back(std::move(read[i].amounts));
  }
  contents.texts.resize(texts.size());
  return contents;
}

std::string FileLayer::flaw(std::size_t row, int column, Content content) const {
  const std::string text = table.cell(row, column);
  const std::string cell =
      fmt::format("{} in the column {}", quote(text), quote(table.names()[column]));
  if (content == Content::past_limits) {
    return fmt::format("{} is past the limits of {} digits and of 1e±{}", cell, limits::digits,
                       limits::exponent);
  }
  if (parse_decimal(text, '.') || parse_decimal(text, ','))
    return cell + " does not have the decimal mark that --decimal gives";
  return cell + " is not a number";
}

}  // namespace prunus::io

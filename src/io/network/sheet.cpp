#include "io/network/sheet.hpp"

#include <algorithm>
#include <numeric>

#include "io/limits.hpp"
#include "io/parallel.hpp"
#include "io/table/decimal.hpp"

namespace prunus::io {
namespace {

template <class T>
Buffer<T> pick(const Buffer<T>& values, std::span<const Node> chosen, T filler) {
  Buffer<T> picked(values.empty() ? 0 : chosen.size());
  for (std::size_t i = 0; i < picked.size(); ++i)
    picked[i] = chosen[i] < 0 ? filler : values[chosen[i]];
  return picked;
}

std::optional<Amounts> pick(const std::optional<Amounts>& amounts, std::span<const Node> chosen) {
  if (!amounts) return std::nullopt;
  return Amounts{detail::gather(amounts->values, chosen),
                 pick(amounts->content, chosen, Content::number)};
}

/// Coordinates have no marks between thousands, so a comma in one is its decimal mark.
double coordinate(std::string_view text) {
  const bool comma = text.find('.') == std::string_view::npos;
  const std::optional<Decimal> value = parse_decimal(text, comma ? ',' : '.');
  return value ? value->to_double() : Point().x;
}

}  // namespace

std::unique_ptr<Sheet> Sheet::of_all(const std::shared_ptr<const Features>& all) {
  std::vector<std::size_t> chosen(all->list.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  return std::make_unique<Sheet>(all, std::move(chosen));
}

Heading Sheet::heading(const InputOptions& options) const {
  if (features) return {table.names(), file(), options};
  // Counted here, since Source::where would count the lines of the whole file.
  const char* const begin = table.source().text().data();
  const std::size_t line = count_line_ends(begin, table.header().start) + 1;
  return {table.names(), fmt::format("{}:{}", file(), line), options};
}

std::string Sheet::where(std::size_t row) const {
  if (!features) return table.source().where(table.start(row));
  return fmt::format("{} (feature {})", features->source->where(feature(row).start),
                     feature_number(row));
}

void Sheet::read_positions() const {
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
  metric_ = Metric{degrees};
}

std::optional<Metric> Sheet::metric() const {
  if (features) return features->metric;
  std::call_once(positions_read_, [&] { read_positions(); });
  return metric_;
}

Point Sheet::position(std::size_t row) const {
  if (features) return features->position(feature(row));
  return metric() ? positions_[row] : Point();
}

Records Records::load(Sheet& sheet, const InputOptions& options, Notes& notes) {
  std::vector<int> columns;
  std::array<std::size_t, role_count> slot_of{};
  for (std::size_t role = 0; role < role_count; ++role) {
    const int column = sheet.columns[Role(role)];
    slot_of[role] = std::find(columns.begin(), columns.end(), column) - columns.begin();
    if (column != no_column && slot_of[role] == columns.size()) columns.push_back(column);
  }
  std::vector<Cells> cells = sheet.table.load(columns);
  Records records;
  records.sheet = &sheet;
  records.size = sheet.table.size();

  std::vector<NamedCells> numbers;
  for (const Role role : {Role::profit, Role::cost}) {
    if (!sheet.columns.has(role)) continue;
    numbers.push_back(
        {sheet.table.names()[sheet.columns[role]], cells[slot_of[static_cast<int>(role)]]});
  }
  // JSON has only the decimal point, whatever the flag says of another file.
  const NumberStyle style{sheet.features && options.decimal == ',' ? '\0' : options.decimal,
                          sheet.table.header().separator};
  std::vector<Amounts> amounts =
      read_amounts(numbers, style, [&](std::size_t row) { return sheet.where(row); }, notes);
  for (std::size_t i = 0; i < amounts.size(); ++i) {
    const Role role = i == 0 && sheet.columns.has(Role::profit) ? Role::profit : Role::cost;
    if (amounts[i].mark == ',') sheet.comma_columns.push_back(sheet.columns[role]);
  }
  if (sheet.columns.has(Role::profit)) records.profit = std::move(amounts.front());
  if (sheet.columns.has(Role::cost)) records.cost = std::move(amounts.back());

  Cells* const texts[] = {&records.id, &records.parent, &records.from,
                          &records.to, &records.area,   &records.constraint};
  std::vector<const Cells*> moved_to(cells.size(), nullptr);  // one column may have two roles
  for (std::size_t role = 0; role < std::size(texts); ++role) {
    if (!sheet.columns.has(Role(role))) continue;
    const std::size_t slot = slot_of[role];
    if (moved_to[slot] == nullptr) {
      *texts[role] = std::move(cells[slot]);
      moved_to[slot] = texts[role];
    } else {
      *texts[role] = detail::buffer_of<Cell>(*moved_to[slot]);
    }
  }
  return records;
}

Records Records::take(std::span<const Node> chosen) const {
  Records part;
  part.sheet = sheet;
  part.size = chosen.size();
  part.rows.resize(chosen.size());
  for (std::size_t i = 0; i < chosen.size(); ++i)
    part.rows[i] = chosen[i] < 0 ? -1 : row(chosen[i]);
  for (const auto cells :
       {&Records::id, &Records::parent, &Records::from, &Records::to, &Records::constraint}) {
    part.*cells = pick(this->*cells, chosen, Cell(""));
  }
  part.profit = pick(profit, chosen);
  part.cost = pick(cost, chosen);
  return part;
}

void Records::check_amounts() const {
  if ((!profit || profit->content.empty()) && (!cost || cost->content.empty())) return;
  for (std::size_t i = 0; i < size; ++i) {
    for (const Role role : {Role::profit, Role::cost}) {
      const std::optional<Amounts>& amounts = role == Role::profit ? profit : cost;
      if (!amounts || amounts->at(i) == Content::number || amounts->at(i) == Content::missing)
        continue;
      const int column = sheet->columns[role];
      const std::string text = sheet->table.cell(row(i), column);
      const std::string lead = fmt::format("{}: {} in the column {}", where(i), quote(text),
                                           quote(sheet->table.names()[column]));
      if (amounts->at(i) == Content::past_limits) {
        fail("{} is past the limits of {} digits and of 1e±{}", lead, limits::digits,
             limits::exponent);
      }
      if (parse_decimal(text, '.') || parse_decimal(text, ',')) {
        fail("{} does not have the decimal mark that --decimal gives", lead);
      }
      fail("{} is not a number", lead);
    }
  }
}

void Records::check_filled(std::span<const Cell> cells, Role role) const {
  const auto empty =
      std::find_if(cells.begin(), cells.end(), [](Cell cell) { return cell.empty(); });
  if (empty == cells.end()) return;
  fail("{}: the column {} is empty", where(empty - cells.begin()),
       quote(sheet->table.names()[sheet->columns[role]]));
}

}  // namespace prunus::io

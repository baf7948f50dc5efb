// Each line is a cell. A column must agree with its cells read one by one, and those with the
// library's own parser wherever that reads them too.
#include <algorithm>

#include "io/table/decimal.hpp"
#include "io/table/numbers.hpp"
#include "round_trip.hpp"

namespace prunus::io {
namespace {

Number value_of(const Decimal& decimal) {
  return detail::Access::fraction(decimal.digits) * detail::power(10, decimal.exponent);
}

void check_column(const std::vector<Cell>& cells, char mark) {
  Notes notes;
  const NamedCells column{"cost", cells};
  const Amounts amounts = std::move(
      read_amounts({&column, 1}, {mark}, [](std::size_t) { return ""; }, notes).front().amounts);
  for (std::size_t i = 0; mark != 0 && i < cells.size(); ++i) {
    const std::optional<Decimal> decimal = parse_decimal(cells[i].text(), mark);
    const bool readable = decimal && !decimal->past_limits();
    expect(readable == (amounts.at(i) == Content::number));
    if (!readable) continue;
    const Number error = amounts.values[i] - value_of(*decimal);
    expect(std::max(error, -error) <= amounts.values.rounding());
    if (mark == '.' && !decimal->rounded && decimal->digits != 0 &&
        is_json_number(cells[i].text())) {
      expect(value_of(*decimal) == Number::parse(cells[i].text()));
    }
  }
}

}  // namespace
}  // namespace prunus::io

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace prunus::io;
  const std::string text(data, data + std::min<std::size_t>(size, 4096));
  std::vector<Cell> cells;
  for (std::size_t begin = 0, end = 0; end < text.size(); begin = end + 1) {
    end = std::min(text.size(), text.find('\n', begin));
    cells.emplace_back(trimmed(std::string_view(text).substr(begin, end - begin)));
  }
  for (const char mark : {'.', ',', '\0'}) {
    try {
      check_column(cells, mark);
    } catch (const InputError&) {
      continue;  // mixed marks or currencies
    }
  }
  return 0;
}

#include "io/table/numbers.hpp"

#include <algorithm>
#include <climits>
#include <optional>

#include "assemble/short_text.hpp"
#include "io/parallel.hpp"
#include "io/table/decimal.hpp"
#include "io/table/typed_cells.hpp"

namespace prunus::io {
namespace {

constexpr std::size_t none = SIZE_MAX;

/// What some cells showed, when read with one mark. Each row is the first of its kind.
struct Evidence {
  std::size_t needs_mark = none;
  std::size_t needs_other = none;
  /// Reads as two numbers, as "1.234" does; and the same with a comma or a currency.
  std::size_t doubtful = none;
  std::size_t very_doubtful = none;
  std::size_t currency_row = none;
  std::size_t second_currency_row = none;
  std::string_view currency;
  bool has_stored = false;
  std::size_t not_numbers = 0;
  std::size_t rounded = 0;
  int rounded_exponent = INT_MIN;
  int least_exponent = INT_MAX;
  int most_exponent = INT_MIN;

  void see_currency(std::string_view sign, std::size_t row) {
    if (sign.empty()) return;
    if (currency.empty()) currency = sign, currency_row = row;
    if (currency != sign) second_currency_row = std::min(second_currency_row, row);
  }

  void see_exponent(int exponent) {
    least_exponent = std::min(least_exponent, exponent);
    most_exponent = std::max(most_exponent, exponent);
  }

  void append(const Evidence& later) {
    needs_mark = std::min(needs_mark, later.needs_mark);
    needs_other = std::min(needs_other, later.needs_other);
    doubtful = std::min(doubtful, later.doubtful);
    very_doubtful = std::min(very_doubtful, later.very_doubtful);
    see_currency(later.currency, later.currency_row);
    second_currency_row = std::min(second_currency_row, later.second_currency_row);
    has_stored |= later.has_stored;
    not_numbers += later.not_numbers;
    rounded += later.rounded;
    rounded_exponent = std::max(rounded_exponent, later.rounded_exponent);
    least_exponent = std::min(least_exponent, later.least_exponent);
    most_exponent = std::max(most_exponent, later.most_exponent);
  }
};

/// A column read with one decimal mark.
class Reading {
 public:
  Reading(std::span<const Cell> cells, char mark, bool typed)
      : cells_(cells),
        mark_(mark),
        typed_(typed),
        digits_(cells.size()),
        exponents_(cells.size()),
        content_(cells.size()) {
    std::vector<Evidence> blocks(block_count(cells.size()));
    parallel_blocks(cells.size(), [&](std::size_t begin, std::size_t end) {
      Evidence seen;
      bool any_short = false;
      std::fill(&content_[begin], &content_[begin] + (end - begin), Content::number);
      for (std::size_t row = begin; row < end; ++row) {
        // The processor does not fetch ahead across the small pages of a mapped file.
        if (row + 64 < end) __builtin_prefetch(cells[row + 64].text().data());
        if (read_short(row)) {
          any_short = true;
          continue;
        }
        if (is_stored(row)) {
          read_stored(row, seen);
        } else if (!read_plain(row, mark_, seen)) {
          read_any(row, seen);
        }
        seen.see_exponent(exponents_[row]);
      }
      if (any_short) seen.see_exponent(0);
      blocks[begin / block_size] = seen;
    });
    for (const Evidence& block : blocks) evidence_.append(block);
  }

  char mark() const { return mark_; }
  const Evidence& evidence() const { return evidence_; }

  /// The mark that some cell needs, or 0.
  char proved_mark() const {
    if (evidence_.needs_mark == evidence_.needs_other) return 0;
    return evidence_.needs_mark < evidence_.needs_other ? mark_ : other_mark(mark_);
  }

  ReadAmounts finish() && {
    if (evidence_.not_numbers == 0) content_ = Buffer<Content>();
    return {{column(), std::move(content_)}, mark_};
  }

 private:
  /// Stands for the exponent of a number whose digits need 128 bits, and are parsed again.
  static constexpr std::int16_t wide = INT16_MAX;

  /// Appends up to 18 digits to `value`. False if there is anything else.
  static bool append_digits(std::uint64_t& value, const char* at, std::size_t size) {
    constexpr std::uint64_t powers[] = {1,      10,      100,      1000,     10000,
                                        100000, 1000000, 10000000, 100000000};
    while (size > 0) {
      const std::size_t count = std::min<std::size_t>(size, 8);
      const std::uint32_t digits = short_integer(at, count);
      if (digits == not_digits) return false;
      value = value * powers[count] + digits;
      at += count, size -= count;
    }
    return true;
  }

  /// Up to 8 digits and nothing else, which says nothing of marks.
  bool read_short(std::size_t row) {
    const std::string_view text = cells_[row].text();
    if (typed_ || text.empty() || text.size() > 8) return false;
    const std::uint32_t value = short_integer(text.data(), text.size());
    digits_[row] = value;
    exponents_[row] = 0;
    return value != not_digits;
  }

  bool is_stored(std::size_t row) const { return typed_ && is_stored_number(cells_[row].text()); }

  /// A binary number says nothing of the mark that people typed, nor does that apply to it.
  void read_stored(std::size_t row, Evidence& seen) {
    seen.has_stored = true;
    if (Evidence ignored; !read_plain(row, '.', ignored))
      keep(row, parse_decimal(cells_[row].text(), '.'), seen);
  }

  /// The usual cell: a sign, and up to 18 digits with or without the mark.
  bool read_plain(std::size_t row, char mark, Evidence& seen) {
    const std::string_view text = cells_[row].text();
    const char* const first = text.data() + text.starts_with('-');
    const std::size_t size = text.size() - (first - text.data());
    if (size == 0 || size > 20) return false;
    std::uint64_t value = size <= 8 ? short_integer(first, size) : not_digits;
    std::size_t whole = size;
    std::size_t fraction = 0;
    if (value == not_digits) {
      whole = std::min(size, std::string_view(first, size).find(mark));
      fraction = size - std::min(size, whole + 1);
      value = 0;
      if (whole == 0 || whole + fraction - (*first == '0') > 18 ||
          !append_digits(value, first, whole) ||
          !append_digits(value, first + size - fraction, fraction)) {
        return false;
      }
    }
    if (fraction == 3 && whole <= 3 && *first != '0') {
      seen.doubtful = std::min(seen.doubtful, row);
      if (mark == ',') seen.very_doubtful = std::min(seen.very_doubtful, row);
    } else if (fraction > 0) {
      seen.needs_mark = std::min(seen.needs_mark, row);
    }
    const auto magnitude = static_cast<std::int64_t>(value);
    digits_[row] = first == text.data() ? magnitude : -magnitude;
    exponents_[row] = static_cast<std::int16_t>(-static_cast<int>(fraction));
    return true;
  }

  void read_any(std::size_t row, Evidence& seen) {
    const std::string_view text = cells_[row].text();
    const std::optional<Decimal> value = parse_decimal(text, mark_);
    if (text.find_first_of(".,") != std::string_view::npos) weigh(row, value, seen);
    keep(row, value, seen);
  }

  void keep(std::size_t row, const std::optional<Decimal>& value, Evidence& seen) {
    const std::string_view text = cells_[row].text();
    digits_[row] = exponents_[row] = 0;
    if (!value || value->past_limits()) {
      content_[row] = value              ? Content::past_limits
                      : is_missing(text) ? Content::missing
                                         : Content::unreadable;
      ++seen.not_numbers;
      return;
    }
    seen.see_currency(value->currency, row);
    seen.rounded += value->rounded;
    if (value->rounded) seen.rounded_exponent = std::max(seen.rounded_exponent, value->exponent);
    digits_[row] = static_cast<std::int64_t>(value->digits);
    exponents_[row] =
        digits_[row] == value->digits ? static_cast<std::int16_t>(value->exponent) : wide;
  }

  /// Notes which marks the cell, which has a point or a comma, can be read with.
  void weigh(std::size_t row, const std::optional<Decimal>& value, Evidence& seen) const {
    const std::string_view text = cells_[row].text();
    const std::optional<Decimal> other = parse_decimal(text, other_mark(mark_));
    if (value && other && value->exponent != other->exponent) {
      seen.doubtful = std::min(seen.doubtful, row);
      // Dollars and pounds that lead a number go with commas between thousands.
      const bool english = text.find_first_of("0123456789") > text.find(other->currency) &&
                           (other->currency == "$" || other->currency == "£");
      if ((text.find(',') != std::string_view::npos || !other->currency.empty()) && !english) {
        seen.very_doubtful = std::min(seen.very_doubtful, row);
      }
    } else if (value.has_value() != other.has_value()) {
      std::size_t& first = value ? seen.needs_mark : seen.needs_other;
      first = std::min(first, row);
    }
  }

  Column column() {
    const int exponent = evidence_.most_exponent;
    if (evidence_.least_exponent == exponent && exponent != wide && evidence_.rounded == 0) {
      return detail::make_column(std::move(digits_), detail::power(10, exponent));
    }
    const auto source = [&](std::size_t row, std::span<detail::Scientific> values) {
      for (detail::Scientific& value : values) {
        value = {digits_[row], exponents_[row]};
        if (value.exponent == wide) {
          const Decimal decimal = *parse_decimal(cells_[row].text(), is_stored(row) ? '.' : mark_);
          value = {decimal.digits, decimal.exponent};
        }
        ++row;
      }
    };
    Number rounding;
    if (evidence_.rounded > 0)
      rounding = detail::power(10, evidence_.rounded_exponent) * evidence_.rounded;
    return detail::scientific_column(cells_.size(), 10, source, rounding);
  }

  std::span<const Cell> cells_;
  char mark_;
  bool typed_;
  Buffer<std::int64_t> digits_;
  Buffer<std::int16_t> exponents_;
  Buffer<Content> content_;
  Evidence evidence_;
};

using Where = std::function<std::string(std::size_t)>;

void refuse_mixture(const NamedCells& column, std::size_t a, std::size_t b, std::string_view what,
                    const Where& where) {
  if (a == none || b == none) return;
  if (a > b) std::swap(a, b);
  fail("{}: the column {} has {} here but {} at {}; {}", where(b), quote(column.name),
       quote(column.cells[b].text()), quote(column.cells[a].text()), where(a), what);
}

/// Whether the column has cells like "2,500" and like "300". Were the mark decimal, a program
/// would have written "2,5" beside "300", or else "300,000" beside "2,500".
bool seems_to_mark_thousands(char mark, std::span<const Cell> cells) {
  bool padded = false;
  bool bare = false;
  for (const Cell cell : cells) {
    const std::string_view text = cell.text();
    const std::size_t at = text.find(mark);
    if (at == std::string_view::npos) {
      bare |= text.find_first_of("123456789") != std::string_view::npos;
    } else {
      padded |= at + 3 < text.size() && text[at + 3] == '0';
    }
  }
  return padded && bare;
}

/// `file_mark` is the one that the file's other columns prove, or 0.
char choose_mark(const NamedCells& column, const Reading& reading, char file_mark, char separator,
                 const Where& where, Notes& notes) {
  const Evidence& seen = reading.evidence();
  refuse_mixture(column, seen.needs_mark, seen.needs_other,
                 "use one decimal mark throughout, and name it with --decimal", where);
  if (reading.proved_mark() != 0) return reading.proved_mark();
  if (seen.doubtful == none) return reading.mark();
  const bool points_in_doubt =
      separator == ';' ||
      (separator != ',' && (seen.has_stored || seems_to_mark_thousands('.', column.cells)));
  const std::size_t row = points_in_doubt ? seen.doubtful : seen.very_doubtful;
  if (row == none && file_mark != ',') return '.';
  if (file_mark == 0 && !points_in_doubt && seems_to_mark_thousands(',', column.cells))
    file_mark = '.';
  // A plain "1.234" between commas is too ordinary to be overruled by another column.
  if (file_mark == 0 || row == none) {
    const std::size_t shown = std::min(row, seen.doubtful);
    fail("{}: {} in the column {} may have decimals or thousands; give --decimal . or --decimal ,",
         where(shown), quote(column.cells[shown].text()), quote(column.name));
  }
  const std::string_view text = column.cells[row].text();
  notes.note(
      "{}: {} is read as {}, with a decimal {} like the file's other numbers (see --decimal)",
      where(row), quote(text), plain_number(text, file_mark), file_mark == '.' ? "point" : "comma");
  return file_mark;
}

}  // namespace

std::vector<ReadAmounts> read_amounts(std::span<const NamedCells> columns, const NumberStyle& style,
                                      const Where& where, Notes& notes) {
  const char guess = style.mark != 0 ? style.mark : style.separator == ';' ? ',' : '.';
  std::vector<Reading> readings;
  char file_mark = 0;
  for (const NamedCells& column : columns) {
    const char proved = readings.emplace_back(column.cells, guess, style.typed).proved_mark();
    if (file_mark == 0) file_mark = proved;
  }
  std::vector<ReadAmounts> amounts;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (style.mark == 0) {
      const char mark =
          choose_mark(columns[i], readings[i], file_mark, style.separator, where, notes);
      if (mark != guess) readings[i] = Reading(columns[i].cells, mark, style.typed);
    }
    const Evidence& seen = readings[i].evidence();
    refuse_mixture(columns[i], seen.currency_row, seen.second_currency_row,
                   "convert them to one currency", where);
    amounts.push_back(std::move(readings[i]).finish());
  }
  return amounts;
}

}  // namespace prunus::io

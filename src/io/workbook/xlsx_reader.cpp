// Excel's workbooks (ECMA-376). A cell may point to a shared text, and only its style tells a date
// from a number.
#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>
#include <tuple>

#include "io/limits.hpp"
#include "io/table/row_reader.hpp"
#include "io/table/typed_cells.hpp"
#include "io/workbook/dates.hpp"
#include "io/workbook/worksheet.hpp"
#include "io/workbook/xml.hpp"

namespace prunus::io {
namespace {

/// "_x000D_" stands for a character that XML cannot hold.
std::string without_escapes(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view next = text.substr(at, 7);
    unsigned code = 0;
    const bool escaped = next.size() == 7 && next.starts_with("_x") && next.back() == '_' &&
                         std::from_chars(&next[2], &next[6], code, 16).ptr == &next[6] &&
                         code > 0 && code < 0x80;
    plain += escaped ? static_cast<char>(code) : next.front();
    at += escaped ? next.size() : 1;
  }
  return plain;
}

bool shows_date(std::string_view format) {
  for (std::size_t at = 0; at < format.size(); ++at) {
    const char c = format[at];
    if (c == '"' || c == '[')
      at = std::min(format.find(c == '"' ? '"' : ']', at + 1), format.size());
    if (c == '\\' || c == '_' || c == '*') ++at;
    if (std::string_view("ymdhsYMDHS").find(c) != std::string_view::npos) return true;
  }
  return false;
}

bool is_built_in_date(std::size_t id) {
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
         (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
}

class XlsxReader : XmlReader {
 public:
  explicit XlsxReader(ZipReader& zip) : zip_(zip), budget_(zip) {}

  /// No two kinds of part share a name that matters, so one reader serves them all.
  std::vector<Worksheet> run() {
    parse(zip_, "xl/_rels/workbook.xml.rels");
    parse(zip_, "xl/workbook.xml");
    const auto parts = std::exchange(parts_, {});
    for (const auto& [id, part] : parts) {
      if (part.type == "styles" || part.type == "sharedStrings") parse(zip_, part.path);
    }
    std::vector<Worksheet> sheets;
    for (const auto& [id, empty] : std::exchange(listed_, {})) {
      const auto part = parts.find(id);
      if (part == parts.end()) zip_.refuse_damage();
      if (part->second.type != "worksheet") continue;
      sheet_ = empty;
      next_row_ = 0;
      parse(zip_, part->second.path);
      spread_merged_cells(sheet_, budget_);
      sheets.push_back(std::move(sheet_));
    }
    return sheets;
  }

 private:
  struct Part {
    std::string type;
    std::string path;
  };

  void open(std::string_view name, XmlAttributes attributes) override {
    if (name == "c") {
      open_cell(attributes);
    } else if (name == "v" || name == "t") {
      in_value_ = !in_phonetics_;
    } else if (name == "f") {
      has_formula_ = true;
    } else if (name == "row") {
      const std::size_t index = attributes.count("r", next_row_ + 1) - 1;
      if (index < next_row_ || index > UINT32_MAX) zip_.refuse_damage();
      row_ = {index, attributes.is_true("hidden"), {}};
      next_row_ = index + 1;
      next_column_ = 0;
    } else if (name == "si") {
      value_.clear();
    } else if (name == "rPh") {
      in_phonetics_ = true;
    } else if (name == "mergeCell") {
      const std::string_view range = attributes["ref"];
      const auto [column, first] = place(range.substr(0, range.find(':')));
      sheet_.merges.push_back({column, first, place(range.substr(range.find(':') + 1)).second});
    } else {
      open_setting(name, attributes);
    }
  }

  void open_setting(std::string_view name, XmlAttributes attributes) {
    if (name == "Relationship") {
      const std::string_view type = attributes["Type"];
      const auto path = (std::filesystem::path("/xl") / attributes["Target"]).lexically_normal();
      parts_[std::string(attributes["Id"])] = {std::string(type.substr(type.rfind('/') + 1)),
                                               path.relative_path()};
    } else if (name == "sheet") {
      const std::string_view state = attributes["state"];
      listed_.emplace_back(attributes["id"], Worksheet{without_escapes(attributes["name"]),
                                                       !state.empty() && state != "visible"});
    } else if (name == "workbookPr") {
      from_1904_ |= attributes.is_true("date1904");
    } else if (name == "calcPr") {
      never_calculated_ = attributes.is_true("fullCalcOnLoad");
    } else if (name == "numFmt") {
      date_formats_[attributes.count("numFmtId", 0)] = shows_date(attributes["formatCode"]);
    } else if (name == "cellXfs") {
      date_styles_.clear();  // those before are the styles that these inherit from
    } else if (name == "xf") {
      const std::size_t id = attributes.count("numFmtId", 0);
      date_styles_.push_back(date_formats_.contains(id) ? date_formats_[id] : is_built_in_date(id));
    }
  }

  /// The column and the row of "C7".
  std::pair<std::size_t, std::size_t> place(std::string_view name) const {
    std::size_t column = 0;
    for (; !name.empty() && name[0] >= 'A' && name[0] <= 'Z' && column <= limits::columns;
         name.remove_prefix(1)) {
      column = column * 26 + (name[0] - 'A' + 1);
    }
    std::size_t row = 0;
    std::from_chars(name.data(), name.data() + name.size(), row);
    if (column == 0 || row == 0) zip_.refuse_damage();
    return {column - 1, row - 1};
  }

  void open_cell(XmlAttributes attributes) {
    const std::string_view name = attributes["r"];
    const auto [column, row] = name.empty() ? std::pair(next_column_, row_.index) : place(name);
    if (column < next_column_ || column >= limits::columns || row != row_.index)
      zip_.refuse_damage();
    next_column_ = column + 1;
    type_ = attributes["t"];
    style_ = attributes.count("s", 0);
    has_formula_ = false;
    value_.clear();
  }

  void text(std::string_view text) override {
    if (in_value_) value_ += text;
  }

  void close(std::string_view name) override {
    in_value_ = false;
    if (name == "c") {
      Datum value = cell();
      if (trimmed(value.text).empty()) return;
      if (next_column_ == 0) zip_.refuse_damage();
      budget_.spend(1, value.text.size());
      row_.entries.push_back({next_column_ - 1, std::move(value)});
    } else if (name == "row" && !row_.entries.empty()) {
      sheet_.rows.push_back(std::exchange(row_, {}));
    } else if (name == "si") {
      budget_.spend(1, value_.size());
      shared_.push_back(without_escapes(value_));
    } else if (name == "rPh") {
      in_phonetics_ = false;
    }
  }

  Datum cell() const {
    if (type_ == "str" || type_ == "inlineStr") return {ValueType::text, without_escapes(value_)};
    // A library that writes formulas cannot work them out, and stores nothing or else a zero.
    if (has_formula_ && (value_.empty() || (never_calculated_ && value_ == "0")))
      return error_cell(uncomputed_cell);
    if (value_.empty()) return {};
    if (type_ == "e") return error_cell(value_);
    if (type_ == "d") return written_date(value_);
    if (type_ == "b")
      return {ValueType::boolean, value_ == "0" || value_ == "false" ? "false" : "true"};
    if (type_ == "s") {
      std::size_t index = SIZE_MAX;
      std::from_chars(value_.data(), value_.data() + value_.size(), index);
      if (index >= shared_.size()) zip_.refuse_damage();
      return {ValueType::text, shared_[index]};
    }
    Datum number = stored_number(trimmed(value_));
    const bool is_date = style_ < date_styles_.size() && date_styles_[style_];
    if (!is_date || number.type != ValueType::real) return number;
    return date_of_serial(std::strtod(number.text.c_str(), nullptr), from_1904_);
  }

  ZipReader& zip_;
  CellBudget budget_;

  std::map<std::string, Part> parts_;
  std::vector<std::pair<std::string, Worksheet>> listed_;
  bool from_1904_ = false;
  bool never_calculated_ = false;
  std::map<std::size_t, bool> date_formats_;
  std::vector<bool> date_styles_;
  std::vector<std::string> shared_;

  Worksheet sheet_;
  Worksheet::Row row_{};
  std::size_t next_row_ = 0;
  std::size_t next_column_ = 0;
  std::string type_;
  std::size_t style_ = 0;
  std::string value_;
  bool has_formula_ = false;
  bool in_value_ = false;
  bool in_phonetics_ = false;
};

}  // namespace

std::vector<Worksheet> read_xlsx(ZipReader& zip) { return XlsxReader(zip).run(); }

}  // namespace prunus::io

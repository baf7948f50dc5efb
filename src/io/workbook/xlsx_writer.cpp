#include "io/workbook/xlsx_writer.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "io/bytes/zip.hpp"
#include "io/limits.hpp"
#include "io/messages.hpp"
#include "io/table/typed_cells.hpp"
#include "io/workbook/dates.hpp"

namespace prunus::io {
namespace {

constexpr std::size_t rows_in_sheet = 1 << 20;
constexpr std::size_t characters_in_cell = 32767;

/// The places of the <xf> elements in `xlsx_styles`.
enum Style { text_style = 1, header_style, date_style, date_time_style };

constexpr std::string_view xlsx_styles =
    R"(<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy-mm-dd"/>)"
    R"(<numFmt numFmtId="165" formatCode="yyyy-mm-dd hh:mm:ss"/></numFmts>)"
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
    R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
    R"(<borders count="1"><border/></borders>)"
    R"(<cellStyleXfs count="1"><xf numFmtId="0" fontId="0"/></cellStyleXfs>)"
    R"(<cellXfs count="5"><xf numFmtId="0" fontId="0"/>)"
    R"(<xf numFmtId="49" fontId="0" applyNumberFormat="1"/>)"
    R"(<xf numFmtId="49" fontId="1" applyNumberFormat="1" applyFont="1"/>)"
    R"(<xf numFmtId="164" fontId="0" applyNumberFormat="1"/>)"
    R"(<xf numFmtId="165" fontId="0" applyNumberFormat="1"/></cellXfs>)"
    R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

void append_xml_text(std::string& out, std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    const std::string_view next = text.substr(at, 7);
    const bool is_control = static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t';
    if (is_control || (next.size() == 7 && next.starts_with("_x") && next.back() == '_')) {
      out += fmt::format("_x{:04X}_", static_cast<int>(c));
    } else if (next.starts_with("\xef\xbf\xbe") || next.starts_with("\xef\xbf\xbf")) {
      out += "\ufffd", at += 2;  // no characters, for XML
    } else if (c == '&' || c == '<' || c == '>') {
      out += c == '&' ? "&amp;" : c == '<' ? "&lt;" : "&gt;";
    } else {
      out += c;
    }
  }
}

/// A spreadsheet keeps 15 digits, which would spoil a longer id, and has no number near 1e400.
bool fits_spreadsheet(const Datum& number) {
  const double value = std::strtod(number.text.c_str(), nullptr);
  if (number.type == ValueType::integer) return std::abs(value) < 1e15;
  return std::isnormal(value) || number.text.find_first_of("123456789") == std::string::npos;
}

std::string document(std::string_view root, std::string_view schema, std::string_view body) {
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
      R"(<{0} xmlns="http://schemas.openxmlformats.org/{1}">{2}</{0}>)",
      root, schema, body);
}

}  // namespace

void XlsxWriter::add_row(std::span<const Datum> cells) {
  if (++rows_ > rows_in_sheet || cells.size() > limits::columns) {
    fail("{}: a sheet holds at most {} and {}; name a .csv file", file_,
         counted(rows_in_sheet, "row"), counted(limits::columns, "column"));
  }
  data_ += fmt::format(R"(<row r="{}">)", rows_);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (!cells[i].text.empty()) add_cell(cells[i], i);
    if (rows_ > 1) continue;
    widths_ += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", i + 1,
                           std::clamp<std::size_t>(cells[i].text.size() + 2, 18, 40));
  }
  data_ += "</row>";
}

void XlsxWriter::add_cell(const Datum& cell, std::size_t column) {
  data_ += fmt::format(R"(<c r="{}{}")", column_letters(column), rows_);
  const bool is_date = cell.type == ValueType::date || cell.type == ValueType::date_time;
  if (is_number(cell.type) && fits_spreadsheet(cell)) {
    data_ += fmt::format("><v>{}</v></c>", cell.text);
  } else if (cell.type == ValueType::boolean) {
    data_ += fmt::format(R"( t="b"><v>{:d}</v></c>)", cell.text == "true");
  } else if (const auto days = is_date ? serial_of_date(cell.text) : std::nullopt) {
    const int style = cell.type == ValueType::date ? date_style : date_time_style;
    data_ += fmt::format(R"( s="{}"><v>{}</v></c>)", style, *days);
  } else {
    std::size_t units = 0;  // of UTF-16
    for (const char c : cell.text) units += ((c & 0xc0) != 0x80) + ((c & 0xf0) == 0xf0);
    if (units > characters_in_cell) {
      fail("{}: the cell {}{} would be past a sheet's limit of {}; name a .csv file", file_,
           column_letters(column), rows_, counted(characters_in_cell, "character"));
    }
    const int style = rows_ == 1 ? header_style : text_style;
    data_ += fmt::format(R"( s="{}" t="inlineStr"><is><t xml:space="preserve">)", style);
    append_xml_text(data_, cell.text);
    data_ += "</t></is></c>";
  }
}

std::string XlsxWriter::finish() && {
  const std::string links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const auto link = [&](std::string_view type, std::string_view target) {
    return fmt::format(R"(<Relationship Id="{1}" Type="{0}/{1}" Target="{2}"/>)", links, type,
                       target);
  };
  const auto content = [](std::string_view part, std::string_view type) {
    return fmt::format(R"(<Override PartName="/xl/{}.xml" ContentType="application/)"
                       R"(vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
                       part, type);
  };
  constexpr std::string_view cells = "spreadsheetml/2006/main";
  constexpr std::string_view package = "package/2006/relationships";
  data_.insert(0, fmt::format(R"(<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" )"
                              R"(topLeftCell="A2" activePane="bottomLeft" state="frozen"/>)"
                              R"(</sheetView></sheetViews><cols>{}</cols><sheetData>)",
                              widths_));
  const std::pair<std::string, std::string> members[] = {
      {"[Content_Types].xml",
       document("Types", "package/2006/content-types",
                R"(<Default Extension="rels" )"
                R"(ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
                R"(<Default Extension="xml" ContentType="application/xml"/>)" +
                    content("workbook", "sheet.main") + content("styles", "styles") +
                    content("worksheets/sheet1", "worksheet"))},
      {"_rels/.rels",
       document("Relationships", package, link("officeDocument", "xl/workbook.xml"))},
      {"xl/workbook.xml",
       document("workbook", cells,
                fmt::format(R"(<bookViews><workbookView/></bookViews><sheets><sheet name="{}" )"
                            R"(sheetId="1" r:id="worksheet" xmlns:r="{}"/></sheets>)",
                            sheet_, links))},
      {"xl/_rels/workbook.xml.rels",
       document("Relationships", package,
                link("worksheet", "worksheets/sheet1.xml") + link("styles", "styles.xml"))},
      {"xl/styles.xml", document("styleSheet", cells, xlsx_styles)},
      {"xl/worksheets/sheet1.xml", document("worksheet", cells, data_ += "</sheetData>")}};
  return make_zip(members);
}

}  // namespace prunus::io

#include "io/table/row_reader.hpp"

#include <algorithm>

#include "io/limits.hpp"

namespace prunus::io {

std::string RawCell::unescaped() const {
  if (!doubled_quotes) return std::string(text);
  std::string result;
  for (std::size_t i = 0; i < text.size(); i += text[i] == '"' ? 2 : 1) result += text[i];
  return result;
}

std::string_view trim_padding(std::string_view text) {
  constexpr std::string_view spaces[] = {" ",      "\t",     "\r",     "\n",     "\u00a0",
                                         "\u2009", "\u200b", "\u202f", "\u3000", "\ufeff"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : spaces) {
      while (text.starts_with(space)) text.remove_prefix(space.size());
      while (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::pair<RawCell, const char*> RowReader::read_maybe_quoted(const char* begin) const {
  const auto skip_spaces = [&](const char* at) {
    while (at < end_ && (*at == ' ' || *at == '\t') && *at != separator_) ++at;
    return at;
  };
  const char* const open = skip_spaces(begin);
  if (open < end_ && *open == '"') {
    const std::string_view rest(open + 1,
                                std::min<std::size_t>(end_ - open - 1, limits::row_bytes));
    bool doubled = false;
    std::size_t close = rest.find('"');
    while (close != std::string_view::npos && close + 1 < rest.size() && rest[close + 1] == '"') {
      doubled = true;
      close = rest.find('"', close + 2);
    }
    if (close == std::string_view::npos) {
      throw RowError{open, rest.size() < limits::row_bytes
                               ? "a quotation mark opens a cell, and none closes it"
                               : "a quoted cell runs past the limit of 16 MiB for a row"};
    }
    const char* const after = skip_spaces(rest.data() + close + 1);
    if (after == end_ || ends_cell(*after)) return {{rest.substr(0, close), doubled}, after};
    if (cell_end(open) < after) {
      throw RowError{open,
                     "a quoted cell goes on after its closing quotation mark; inside a "
                     "quoted cell, write each quotation mark twice"};
    }
    // What is left is a cell such as `"Old" Street`, whose quotes are part of its text.
  }
  const char* const end = cell_end(begin);
  return {{std::string_view(begin, end)}, end};
}

const char* next_line(const char* at, const char* end) {
  at = std::find_if(at, end, [](char c) { return c == '\n' || c == '\r'; });
  return past_line_end(at, end);
}

}  // namespace prunus::io

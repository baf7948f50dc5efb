#include "texts.hpp"

#include <algorithm>
#include <charconv>

namespace prunus::python {

using assemble::Cell;

Texts Texts::of_integers(std::span<const std::int64_t> values,
                         std::span<const std::uint8_t> missing) {
  std::size_t width = 0;
  if (!values.empty()) {
    const auto [least, most] = std::ranges::minmax(values);
    width = std::max(std::to_string(least).size(), std::to_string(most).size());
  }
  Texts texts{assemble::Buffer<char>(width * values.size()), assemble::Cells(values.size())};
  char* at = texts.text.data();
  for (std::size_t i = 0; i < values.size(); ++i) {
    const bool absent = !missing.empty() && missing[i] != 0;
    char* const end = absent ? at : std::to_chars(at, at + width, values[i]).ptr;
    texts.cells[i] = Cell({at, end});
    at = end;
  }
  return texts;
}

std::optional<Texts> Texts::of_utf8(std::string_view data, std::span<const std::int64_t> offsets,
                                    std::span<const std::uint8_t> missing) {
  constexpr std::int64_t longest = UINT16_MAX;
  Texts texts{detail::buffer_of<char>(data), assemble::Cells(offsets.size() - 1)};
  const std::string_view own(texts.text.data(), texts.text.size());
  for (std::size_t i = 0; i < texts.cells.size(); ++i) {
    const bool absent = !missing.empty() && missing[i] != 0;
    const std::int64_t size = absent ? 0 : offsets[i + 1] - offsets[i];
    if (size > longest) return std::nullopt;
    texts.has_blank |= size == 0 && !absent;
    texts.cells[i] = Cell(own.substr(offsets[i], size));
  }
  return texts;
}

std::optional<std::int64_t> integer_in(std::string_view text) {
  std::int64_t value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return std::to_string(value) == text ? std::optional(value) : std::nullopt;
}

}  // namespace prunus::python

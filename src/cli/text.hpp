// Numbers and tables as a person reads them.
#pragma once

#include <fmt/core.h>

#include <span>
#include <string>
#include <vector>

#include "io/output/listing.hpp"
#include "prunus/number.hpp"

namespace prunus::cli {

/// Every digit if there are at most twelve; otherwise seven, or all of those before the point.
std::string brief(const Number& number);
std::string brief(const io::Value& value, std::span<const io::Cell> ids);
/// " (1.3%)", rounded up so that it stays a bound; or nothing if `whole` is 0.
std::string as_percentage(const Number& part, const Number& whole);

using TextRow = std::vector<std::string>;

/// Lines in which the first `left` columns are aligned left, and the others right. A row of two
/// cells in a wider table, such as an area and its error, runs across the columns.
std::string aligned(std::span<const TextRow> rows, std::size_t left);

}  // namespace prunus::cli

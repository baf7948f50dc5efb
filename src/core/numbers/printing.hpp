// Numbers as decimals: the text of Number::to_string.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "prunus/number.hpp"

namespace prunus::detail {

inline constexpr std::size_t longest_short_decimal = 56;

/// These need room for longest_short_decimal characters, and return their end. The second returns
/// null if 128 bits are too few to find them.
char* write_integer(char* out, std::int64_t value);
char* write_short_decimal(char* out, const Number& number);
/// For any number.
std::string long_decimal(const Number& number);

}  // namespace prunus::detail

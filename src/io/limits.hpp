// What the readers refuse. docs/input.md states the same figures.
#pragma once

#include <cstddef>

#include "assemble/map/limits.hpp"

namespace prunus::io::limits {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// Of a pipe, or of a file once it is unpacked. A plain file is mapped, and may have any size.
inline constexpr std::size_t stream_bytes = 16384 * mebibyte;
/// A gzip file may grow by this factor, or to `gzip_free_bytes` if that is more.
inline constexpr std::size_t gzip_expansion = 200;
inline constexpr std::size_t gzip_free_bytes = 64 * mebibyte;

inline constexpr std::size_t row_bytes = 16 * mebibyte;
/// Of an id or a number. Cells that are only copied to the output may fill the row.
inline constexpr std::size_t cell_bytes = 65535;
inline constexpr std::size_t columns = 16384;
inline constexpr std::size_t title_rows = 200;

inline constexpr int digits = 1000;
inline constexpr int exponent = 400;

inline constexpr int json_depth = 64;
using assemble::limits::coordinate;

}  // namespace prunus::io::limits

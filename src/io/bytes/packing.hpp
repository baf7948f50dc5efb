// Files that are not plain text: gzip, which is unpacked, and the formats that are only recognised.
#pragma once

#include <string>
#include <string_view>

#include "io/messages.hpp"

namespace prunus::io {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }
std::string gunzip(std::string_view bytes, const std::string& name, Notes& notes);

/// Throws, saying how to convert it, if `bytes` begin a workbook, a shapefile or the like.
void refuse_other_formats(std::string_view bytes, const std::string& name);

}  // namespace prunus::io

// How layers pass from GDAL's process to the command's: as words, each ended by a zero byte, which
// no text of GDAL's can hold.
//
//   outlines: for each layer its name, three flags, a count, and that many names of columns
//   a layer:  its system; the code pages in its .cpg and its .dbf; a count, and that many columns;
//             then for each feature its number, its geometry, and a value for each column
//
// A column or a value is a word whose first byte is its ValueType.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/gis/confined.hpp"
#include "io/gis/gis_files.hpp"

namespace prunus::io {

inline void put_word(std::string& stream, std::string_view word) { (stream += word) += '\0'; }

inline void put_value(std::string& stream, ValueType type, std::string_view text) {
  put_word(stream += static_cast<char>(type), text);
}

inline std::string_view take_word(std::string_view& stream) {
  const std::string_view word = stream.substr(0, stream.find('\0'));
  stream = stream.substr(word.size() + 1);
  return word;
}

/// The outlines, and then each layer that `request` chooses. It runs confined.
Texts stream_layers(GisFormat format, const std::vector<GisFile>& files,
                    const LayerRequest& request, std::size_t limit);

}  // namespace prunus::io

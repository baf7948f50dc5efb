// A file's contents as UTF-8 text, however they were packed and encoded.
#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "io/messages.hpp"

namespace prunus::io {

class Source {
 public:
  /// Reads a file, or standard input for "-". An empty `encoding` is guessed.
  static std::shared_ptr<const Source> open(const std::string& path, const std::string& encoding,
                                            Notes& notes);
  /// The same for bytes in memory.
  static std::shared_ptr<const Source> decode(std::string name, std::string bytes,
                                              const std::string& encoding, Notes& notes);
  /// Takes `text` as it is.
  Source(std::string name, std::string text);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  ~Source();

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }
  /// "town.csv:41", for a position in text().
  std::string where(const char* position) const;
  std::size_t line(const char* position) const;
  /// Hands a mapped file's pages back to the system. They return by themselves when read.
  void release_pages() const;

 private:
  void load(int descriptor);
  void hold(std::string text);
  void unwrap(const std::string& encoding, Notes& notes);

  std::string name_;
  std::string_view text_;
  std::string owned_;
  std::string_view mapped_;
  mutable std::once_flag lines_counted_;
  mutable std::vector<std::size_t> line_of_page_;
};

/// How many lines end in [begin, end), at LF, CR LF or CR. A CR that is last counts.
std::size_t count_line_ends(const char* begin, const char* end);

}  // namespace prunus::io

// The XML inside a workbook, as events, through Expat.
#pragma once

#include <cstddef>
#include <string_view>

#include "io/bytes/zip.hpp"

namespace prunus::io {

class XmlAttributes {
 public:
  explicit XmlAttributes(const char** list) : list_(list) {}

  /// By its whole name, or by what follows its prefix. Empty if there is none.
  std::string_view operator[](std::string_view name) const;
  /// `otherwise` if it is not a whole number.
  std::size_t count(std::string_view name, std::size_t otherwise) const;
  bool is_true(std::string_view name) const {
    return (*this)[name] == "1" || (*this)[name] == "true";
  }

 private:
  const char** list_;
};

/// Elements are named without their prefix.
class XmlReader {
 public:
  virtual ~XmlReader() = default;

  virtual void open(std::string_view name, XmlAttributes attributes) = 0;
  virtual void text(std::string_view /*text*/) {}
  virtual void close(std::string_view /*name*/) {}

  /// Throws unless the member is well formed. A document type, which could name a file, is refused.
  void parse(ZipReader& zip, std::string_view member);
};

}  // namespace prunus::io

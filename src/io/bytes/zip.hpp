// Zip archives in memory, which workbooks and zipped shapefiles are. A name in one is never a path.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace prunus::io {

inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\3\4"); }

struct ZipBytes;

class ZipReader {
 public:
  /// `bytes` must outlive it. `name` is for messages.
  ZipReader(std::string_view bytes, std::string name);
  ZipReader(const ZipReader&) = delete;
  ZipReader& operator=(const ZipReader&) = delete;
  ~ZipReader();

  const std::string& name() const { return name_; }
  /// The most that may be unpacked from it, in all.
  std::size_t limit() const { return limit_; }
  std::vector<std::string> members() const;
  /// Names match in any case.
  bool has(std::string_view member) const;
  std::string read(std::string_view member);
  [[noreturn]] void refuse_damage() const;

 private:
  struct Member {
    std::string name;
    std::uint64_t offset;
    std::uint64_t size;
    bool locked;
  };

  std::string name_;
  std::size_t limit_;
  std::size_t unpacked_ = 0;
  std::unique_ptr<ZipBytes> bytes_;
  std::unique_ptr<void, int (*)(void*)> archive_;
  std::map<std::string, Member> members_;
};

/// An archive of names and their contents.
std::string make_zip(std::span<const std::pair<std::string, std::string>> members);

}  // namespace prunus::io

#include "io/bytes/zip.hpp"

#include <minizip/unzip.h>
#include <minizip/zip.h>

#include <algorithm>
#include <new>

#include "io/bytes/encoding.hpp"
#include "io/bytes/packing.hpp"
#include "io/limits.hpp"
#include "io/messages.hpp"

namespace prunus::io {

/// What minizip takes for a file.
struct ZipBytes {
  std::string_view input;
  std::string output{};
  std::size_t at = 0;

  static ZipBytes& of(void* stream) { return *static_cast<ZipBytes*>(stream); }

  zlib_filefunc64_def functions() {
    zlib_filefunc64_def all{};
    all.opaque = this;
    all.zopen64_file = [](void* self, const void*, int) { return self; };
    all.zread_file = [](void* self, void*, void* to, uLong size) -> uLong {
      ZipBytes& bytes = of(self);
      const std::size_t count = bytes.input.copy(static_cast<char*>(to), size, bytes.at);
      bytes.at += count;
      return count;
    };
    all.zwrite_file = [](void* self, void*, const void* from, uLong size) {
      ZipBytes& bytes = of(self);
      bytes.input = bytes.output.replace(bytes.at, size, static_cast<const char*>(from), size);
      bytes.at += size;
      return size;
    };
    all.ztell64_file = [](void* self, void*) -> ZPOS64_T { return of(self).at; };
    all.zseek64_file = [](void* self, void*, ZPOS64_T offset, int origin) -> long {
      ZipBytes& bytes = of(self);
      if (origin == ZLIB_FILEFUNC_SEEK_CUR) offset += bytes.at;
      if (origin == ZLIB_FILEFUNC_SEEK_END) offset += bytes.input.size();
      if (offset > bytes.input.size()) return -1;
      bytes.at = offset;
      return 0;
    };
    all.zclose_file = all.zerror_file = [](void*, void*) { return 0; };
    return all;
  }
};

namespace {

/// minizip counts in 32 bits.
constexpr std::size_t zip_step = std::size_t{1} << 30;

std::string member_key(std::string_view name) {
  std::string key = lower_case(name);
  std::replace(key.begin(), key.end(), '\\', '/');
  return key;
}

}  // namespace

ZipReader::ZipReader(std::string_view bytes, std::string name)
    : name_(std::move(name)),
      limit_(unpacked_limit(bytes.size())),
      bytes_(std::make_unique<ZipBytes>(ZipBytes{bytes})),
      archive_(nullptr, unzClose) {
  zlib_filefunc64_def functions = bytes_->functions();
  archive_.reset(unzOpen2_64("", &functions));
  void* const archive = archive_.get();
  if (archive == nullptr) refuse_damage();
  std::string buffer(1 << 16, '\0');
  for (int status = unzGoToFirstFile(archive); status != UNZ_END_OF_LIST_OF_FILE;
       status = unzGoToNextFile(archive)) {
    unz_file_info64 info{};
    if (status != UNZ_OK || unzGetCurrentFileInfo64(archive, &info, buffer.data(), buffer.size(),
                                                    nullptr, 0, nullptr, 0) != UNZ_OK) {
      refuse_damage();
    }
    std::string member = buffer.substr(0, info.size_filename);
    if (!is_utf8(member)) member = recode(member, "CP437");
    const Member entry{member, unzGetOffset64(archive), info.uncompressed_size,
                       (info.flag & 1) != 0};
    if (!members_.emplace(member_key(member), entry).second)
      fail("{}: the archive has {} twice", name_, quote(member));
  }
}

ZipReader::~ZipReader() = default;

std::vector<std::string> ZipReader::members() const {
  std::vector<std::string> names;
  names.reserve(members_.size());
  for (const auto& [key, member] : members_) names.push_back(member.name);
  return names;
}

bool ZipReader::has(std::string_view member) const { return members_.contains(member_key(member)); }

void ZipReader::refuse_damage() const {
  fail("{}: the workbook or zip archive is damaged or cut short", name_);
}

std::string ZipReader::read(std::string_view member) {
  const auto found = members_.find(member_key(member));
  if (found == members_.end()) refuse_damage();
  const Member& entry = found->second;
  if (entry.locked) fail("{}: the archive has a password; unpack it first", name_);
  // No more is read than it declares, so this refuses before any work is done.
  if (entry.size > limit_ - unpacked_) refuse_unpacked_size(name_, limit_);
  unpacked_ += entry.size;
  void* const archive = archive_.get();
  if (unzSetOffset64(archive, entry.offset) != UNZ_OK || unzOpenCurrentFile(archive) != UNZ_OK)
    fail("{}: {} is damaged, or packed by an unusual method", name_, quote(entry.name));
  std::string contents(entry.size, '\0');
  for (std::size_t done = 0; done < contents.size();) {
    const int count =
        unzReadCurrentFile(archive, &contents[done], std::min(contents.size() - done, zip_step));
    if (count == Z_MEM_ERROR) throw std::bad_alloc();
    if (count <= 0) refuse_damage();
    done += count;
  }
  if (unzCloseCurrentFile(archive) != UNZ_OK) refuse_damage();  // its checksum
  return contents;
}

std::string make_zip(std::span<const std::pair<std::string, std::string>> members) {
  ZipBytes bytes;
  zlib_filefunc64_def functions = bytes.functions();
  void* const archive = zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &functions);
  zip_fileinfo info{};
  info.tmz_date.tm_mday = 1;  // a fixed date, so that one plan always gives the same bytes
  info.tmz_date.tm_year = 1980;
  bool whole = true;
  for (const auto& [name, contents] : members) {
    whole &= zipOpenNewFileInZip64(archive, name.c_str(), &info, nullptr, 0, nullptr, 0, nullptr,
                                   Z_DEFLATED, 3, contents.size() >= UINT32_MAX) == ZIP_OK;
    for (std::size_t done = 0; done < contents.size(); done += zip_step) {
      whole &= zipWriteInFileInZip(archive, &contents[done],
                                   std::min(contents.size() - done, zip_step)) == ZIP_OK;
    }
    whole &= zipCloseFileInZip(archive) == ZIP_OK;
  }
  if (zipClose(archive, nullptr) != ZIP_OK || !whole) throw std::bad_alloc();
  return std::move(bytes.output);
}

}  // namespace prunus::io

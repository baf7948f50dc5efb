#include "io/output/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <vector>

#include "io/messages.hpp"
#include "io/parallel.hpp"

namespace prunus::io {
namespace {

namespace fs = std::filesystem;

std::atomic<const char*> unfinished[8];

void replace_entry(const char* from, const char* to) {
  for (std::atomic<const char*>& entry : unfinished) {
    if (const char* expected = from; entry.compare_exchange_strong(expected, to)) return;
  }
}

/// Through any symbolic links, so that a link is written through rather than replaced.
fs::path resolved(const std::string& path) {
  std::error_code error;
  const fs::path result = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : result;
}

bool is_same_file(const struct stat& a, const struct stat& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

}  // namespace

Output::Output(const std::string& path) : name_(printable(path)) {
  struct stat status{};
  struct stat standard_output{};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (exists && fstat(STDOUT_FILENO, &standard_output) == 0 &&
      is_same_file(status, standard_output)) {
    descriptor_ = STDOUT_FILENO;
  } else if (exists && !S_ISREG(status.st_mode)) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (!exists || access(path.c_str(), W_OK) == 0) {
    open_temporary(path);
    if (exists && descriptor_ >= 0) fchmod(descriptor_, status.st_mode & 0777);
  }
  if (descriptor_ < 0) refuse();
}

void Output::open_temporary(const std::string& path) {
  const fs::path target = resolved(path);
  target_ = target;
  for (int attempt = 0; descriptor_ < 0 && (attempt == 0 || errno == EEXIST); ++attempt) {
    temporary_ = target.parent_path() / fmt::format(".prunus-{}-{}.tmp", getpid(), attempt);
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  }
  if (descriptor_ >= 0) replace_entry(nullptr, temporary_.c_str());
}

Output::~Output() {
  if (descriptor_ > STDERR_FILENO) close(descriptor_);
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  replace_entry(temporary_.c_str(), nullptr);
}

void Output::refuse() const {
  if (errno == EPIPE) throw ClosedPipe();
  fail("{}: cannot write it: {}", name_, std::strerror(errno));
}

void Output::flush() {
  if (name_.empty()) return;
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t count = write(descriptor_, rest.data(), rest.size());
    if (count < 0 && errno != EINTR) refuse();
    if (count > 0) rest.remove_prefix(count);
  }
  buffer_.clear();
}

void Output::write_items(
    std::size_t count, const std::function<void(std::size_t, std::size_t, std::string&)>& format) {
  constexpr std::size_t items_in_part = 2048;
  constexpr std::size_t parts_in_round = 16;
  if (count <= items_in_part) {
    format(0, count, buffer_);
    if (buffer_.size() > (1 << 16)) flush();
    return;
  }
  std::vector<std::string> parts(parts_in_round);
  for (std::size_t first = 0; first < count; first += items_in_part * parts_in_round) {
    parallel_for(parts.size(), [&](std::size_t part) {
      const std::size_t begin = std::min(count, first + part * items_in_part);
      parts[part].clear();
      format(begin, std::min(count, begin + items_in_part), parts[part]);
    });
    for (const std::string& part : parts) {
      buffer_ += part;
      flush();
    }
  }
}

void Output::finish() {
  flush();
  // A full disk may show only now.
  if (!temporary_.empty() && (fsync(descriptor_) != 0 && errno != EINVAL)) refuse();
}

void Output::commit() {
  if (temporary_.empty()) return;
  if (rename(temporary_.c_str(), target_.c_str()) != 0) refuse();
  replace_entry(temporary_.c_str(), nullptr);
  temporary_.clear();
}

void check_output_paths(std::span<const std::string> outputs, std::span<const std::string> inputs) {
  std::vector<fs::path> seen;
  for (const std::string& output : outputs) {
    struct stat status{};
    const bool exists = stat(output.c_str(), &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
      fail("{}: this is a folder; name a file", printable(output));
    if (exists && !S_ISREG(status.st_mode)) continue;
    for (const std::string& input : inputs) {
      struct stat other{};
      const int result = input == "-" ? fstat(STDIN_FILENO, &other) : stat(input.c_str(), &other);
      if (exists && result == 0 && is_same_file(status, other)) {
        fail("{}: this is an input, and will not be overwritten; choose another name",
             printable(output));
      }
    }
    const fs::path path = resolved(output);
    if (std::count(seen.begin(), seen.end(), path) > 0) {
      fail("{}: two outputs have this name", printable(output));
    }
    if (access(path.parent_path().c_str(), W_OK) != 0) {
      fail("{}: cannot write in its folder: {}", printable(output), std::strerror(errno));
    }
    seen.push_back(path);
  }
}

void remove_unfinished_outputs() noexcept {
  for (const std::atomic<const char*>& entry : unfinished) {
    if (const char* const path = entry.load()) unlink(path);
  }
}

}  // namespace prunus::io

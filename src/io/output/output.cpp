#include "io/output/output.hpp"

#include <fcntl.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <vector>

#include "io/messages.hpp"
#include "io/output/in_order.hpp"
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

/// The number in a path such as /proc/PID/fd/2, which is where /dev/stderr leads; or -1.
int named_descriptor(const fs::path& path) {
  int descriptor = -1;
  const std::string name = path.filename();
  if (path.parent_path() == fmt::format("/proc/{}/fd", getpid())) {
    std::from_chars(name.data(), name.data() + name.size(), descriptor);
  }
  return descriptor;
}

/// Through any symbolic links, even to a file that is not there yet, so that a link is written
/// through rather than replaced.
fs::path resolved(const std::string& name) {
  constexpr int most_links = 40;
  std::error_code error;
  fs::path path = fs::absolute(name, error);
  for (int link = 0; link < most_links; ++link) {
    const fs::path folder = fs::canonical(path.parent_path(), error);
    if (error) break;
    path = folder / path.filename();
    const fs::path next = fs::read_symlink(path, error);
    if (error || named_descriptor(path) >= 0) break;
    path = folder / next;
  }
  return path;
}

bool is_same_file(const struct stat& a, const struct stat& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/// The descriptor on which the caller has opened this file for us, or -1. To replace such a file
/// would lose what it holds, and what is written to it later.
int inherited_descriptor(const std::string& path) {
  if (const int named = named_descriptor(resolved(path)); named >= 0) return named;
  struct stat status{};
  struct stat other{};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return -1;
  for (const int standard : {STDOUT_FILENO, STDERR_FILENO}) {
    if (fstat(standard, &other) == 0 && is_same_file(status, other)) return standard;
  }
  return -1;
}

/// Gives the new file the owner, permissions and attributes of the old. False if it cannot stand
/// in for that, since it would have another owner or would part from the old one's other names.
bool take_place_of(int descriptor, const std::string& path, const struct stat& status) {
  const bool owned = fchown(descriptor, status.st_uid, status.st_gid) == 0;
  fchmod(descriptor, status.st_mode & 0777);
  std::string names(1 << 16, '\0');
  std::string value(1 << 16, '\0');
  names.resize(std::max<ssize_t>(0, listxattr(path.c_str(), names.data(), names.size())));
  for (std::size_t at = 0; at < names.size(); at = names.find('\0', at) + 1) {
    const ssize_t size = getxattr(path.c_str(), &names[at], value.data(), value.size());
    if (size >= 0) fsetxattr(descriptor, &names[at], value.data(), size, 0);
  }
  return owned && status.st_nlink == 1;
}

/// Room is reserved first and signals wait, so that only a failing disk can leave it half done.
bool overwrite(int from, int to) {
  const off_t size = lseek(from, 0, SEEK_END);
  if (size > 0 && fallocate(to, FALLOC_FL_KEEP_SIZE, 0, size) != 0 && errno != EOPNOTSUPP)
    return false;
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  off_t done = 0;
  while (done < size && sendfile(to, from, &done, size - done) > 0) {
  }
  const bool whole = done == size && ftruncate(to, size) == 0 && fsync(to) == 0;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return whole;
}

}  // namespace

Output::Output(const std::string& path) : name_(printable(path)), is_answer_(false) {
  struct stat status{};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) refuse();
  if (const int inherited = inherited_descriptor(path); inherited >= 0) {
    // Ours are all closed on exec, and the caller's cannot have been.
    errno = EBADF;
    if (fcntl(inherited, F_GETFD) == 0) descriptor_ = fcntl(inherited, F_DUPFD_CLOEXEC, 3);
  } else if (exists && !S_ISREG(status.st_mode)) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (!exists || access(path.c_str(), W_OK) == 0) {
    open_temporary(path);
    in_place_ = exists && descriptor_ >= 0 && !take_place_of(descriptor_, path, status);
  }
  if (descriptor_ < 0) refuse();
}

void Output::open_temporary(const std::string& path) {
  const fs::path target = resolved(path);
  target_ = target;
  for (int attempt = 0; descriptor_ < 0 && (attempt == 0 || errno == EEXIST); ++attempt) {
    temporary_ = target.parent_path() / fmt::format(".prunus-{}-{}.tmp", getpid(), attempt);
    descriptor_ = open(temporary_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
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
  if (errno == EPIPE && is_answer_) throw ClosedPipe();
  fail("{}: cannot write it: {}", name_, std::strerror(errno));
}

void Output::write(std::string_view text) {
  for (std::string_view rest = text; !rest.empty() && !unread_;) {
    const ssize_t count = ::write(descriptor_, rest.data(), rest.size());
    unread_ = count < 0 && errno == EPIPE && !is_answer_;
    if (count < 0 && errno != EINTR && !unread_) refuse();
    if (count > 0) rest.remove_prefix(count);
  }
}

void Output::flush() {
  if (name_.empty()) return;
  write(buffer_);
  buffer_.clear();
}

void Output::write_items(
    std::size_t count, const std::function<void(std::size_t, std::size_t, std::string&)>& format) {
  constexpr std::size_t items_in_part = 8192;
  if (count <= items_in_part) {
    format(0, count, buffer_);
    if (buffer_.size() > (1 << 16)) flush();
    return;
  }
  flush();
  InOrder parts(4 * thread_count(), [&](std::size_t part, const std::string& text) {
    name_.empty() ? void(buffer_ += text) : write(text);
    // The disk starts now, so that finish() has little to wait for.
    if (!temporary_.empty() && part % 16 == 15)
      sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
    return !unread_;
  });
  parallel_for((count + items_in_part - 1) / items_in_part, [&](std::size_t part) {
    parts.make(part, [&](std::string& text) {
      format(part * items_in_part, std::min(count, (part + 1) * items_in_part), text);
    });
  });
}

void Output::finish() {
  flush();
  // A full disk may show only now.
  if (!temporary_.empty() && (fsync(descriptor_) != 0 && errno != EINVAL)) refuse();
}

void Output::commit() {
  if (temporary_.empty()) return;
  if (in_place_) {
    const int target = open(target_.c_str(), O_WRONLY | O_CLOEXEC);
    if (target < 0 || !overwrite(descriptor_, target) || close(target) != 0) refuse();
    return;
  }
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
    if (inherited_descriptor(output) < 0 && access(path.parent_path().c_str(), W_OK) != 0) {
      fail("{}: cannot write in its folder: {}", printable(output), std::strerror(errno));
    }
    seen.push_back(path);
  }
}

void reserve_standard_descriptors() {
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // Opened the wrong way round, so that using it fails as it would have.
    if (fcntl(standard, F_GETFD) < 0)
      open("/dev/null", standard == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void remove_unfinished_outputs() noexcept {
  for (const std::atomic<const char*>& entry : unfinished) {
    if (const char* const path = entry.load()) unlink(path);
  }
}

}  // namespace prunus::io

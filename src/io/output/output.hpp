// Where text goes: standard output, memory, or a file that appears whole or not at all.
#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace prunus::io {

/// Thrown when whoever reads the answer on standard output has seen enough.
struct ClosedPipe : std::exception {};

class Output {
 public:
  /// In memory.
  Output() = default;
  /// Writes beside `path`, and replaces it at commit(). A device, a pipe or a file that the caller
  /// has opened for us is written directly. If a pipe's reader leaves, the rest is dropped.
  explicit Output(const std::string& path);
  static Output standard() { return Output(1, "standard output"); }
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  const std::string& name() const { return name_; }
  /// What has not been written yet. Append to it freely.
  std::string& text() { return buffer_; }
  void flush();
  /// Writes `count` items. format(begin, end, text) appends some, and runs on several threads.
  void write_items(std::size_t count,
                   const std::function<void(std::size_t, std::size_t, std::string&)>& format);

  /// Writes the rest. With several files, finish them all before any is committed.
  void finish();
  void commit();

 private:
  Output(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  void open_temporary(const std::string& path);
  void write(std::string_view text);
  [[noreturn]] void refuse() const;

  int descriptor_ = -1;
  std::string name_;
  bool is_answer_ = true;
  bool unread_ = false;
  /// Whether the finished text is copied into the target, which then stays the same file.
  bool in_place_ = false;
  std::string target_;
  std::string temporary_;
  std::string buffer_;
};

/// Throws if an output is one of the inputs, however it is spelt, or another output, or if its
/// folder is missing. An input "-" is standard input.
void check_output_paths(std::span<const std::string> outputs, std::span<const std::string> inputs);

/// Call it first: a file that is opened while standard output is closed would take its place.
void reserve_standard_descriptors();

/// Removes the temporary files of outputs in progress. Safe in a signal handler.
void remove_unfinished_outputs() noexcept;

}  // namespace prunus::io

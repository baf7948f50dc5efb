// One line on a terminal that says what is being done, once the work has taken a second.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <string>
#include <thread>

namespace prunus::cli {

class Progress {
 public:
  /// Does nothing unless standard error is a terminal.
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { stop(); }

  /// With a `total` above 1, the line also counts the calls of advance().
  void begin(std::string stage, std::size_t total = 0);
  void advance() { ++done_; }
  /// Erases the line, so that other text can be printed.
  void stop();

 private:
  void show();

  std::mutex mutex_;
  std::condition_variable wake_;
  bool stopped_ = false;
  std::string stage_;
  std::size_t total_ = 0;
  std::atomic<std::size_t> done_ = 0;
  std::thread thread_;
};

}  // namespace prunus::cli

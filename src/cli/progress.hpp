// One line on a terminal that says what is being done, once the work has taken a second.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <utility>

#include "prunus/number.hpp"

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
  /// Until the next stage, the line also gives these.
  void searched(const Number& value, const Number& bound);
  bool shown() const { return thread_.joinable(); }
  /// Erases the line, so that other text can be printed.
  void stop();

 private:
  void show();

  std::mutex mutex_;
  std::condition_variable wake_;
  bool stopped_ = false;
  std::string stage_;
  std::size_t total_ = 0;
  std::optional<std::pair<Number, Number>> value_and_bound_;
  std::atomic<std::size_t> done_ = 0;
  std::thread thread_;
};

}  // namespace prunus::cli

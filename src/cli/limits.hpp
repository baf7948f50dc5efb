// The run's limits of time and memory, shared out among its areas.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <mutex>

#include "prunus/search.hpp"

namespace prunus::cli {

/// What one area's search may use.
struct Share {
  double seconds;
  std::size_t bytes;
  unsigned threads;
};

/// Areas are searched in rounds. In each, those that run at once divide the memory and the threads,
/// and those that run in turn divide the time that is left, so what one does not use goes to the
/// next.
class RunLimits {
 public:
  RunLimits(double seconds, std::size_t threads) : seconds_(seconds), threads_(threads) {}

  /// While this is on, a third of the run's time is in no share.
  void hold_back(bool on) { holding_back_ = on; }
  /// Plans a round of `areas` searches, side by side or each `alone`. Not while one is running.
  void begin_round(std::size_t areas, bool alone = false);
  /// For the search with this place in the round, as it starts. The first call starts the clock.
  Share share(std::size_t place);

 private:
  double seconds_;
  std::size_t threads_;
  std::size_t areas_ = 1;
  std::size_t at_once_ = 1;
  std::atomic<bool> holding_back_ = false;
  std::once_flag started_;
  std::chrono::steady_clock::time_point start_;
};

inline const std::size_t run_bytes = SearchOptions().memory_limit;
inline const double default_run_seconds = SearchOptions().time_limit.count();

}  // namespace prunus::cli

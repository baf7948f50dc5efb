// Work shared among threads. How work is cut up never depends on their number, so no result does.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

namespace prunus::io {

/// 0, the default, means one for each processor.
void set_threads(unsigned count);

/// Calls task(0) to task(count - 1). If some throw, the first by index is the one rethrown.
/// Called from within a task, it runs on that task's thread.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

inline constexpr std::size_t block_size = std::size_t{1} << 15;

inline std::size_t block_count(std::size_t size) { return (size + block_size - 1) / block_size; }

/// Calls task(begin, end) for each block of [0, size).
template <class Task>
void parallel_blocks(std::size_t size, const Task& task) {
  parallel_for(block_count(size), [&](std::size_t block) {
    task(block * block_size, std::min(size, (block + 1) * block_size));
  });
}

}  // namespace prunus::io

// Work shared among threads. How work is cut up never depends on their number, so no result does.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include "assemble/cell.hpp"
#include "io/vocabulary.hpp"

namespace prunus::io {

/// 0, the default, means one for each processor.
void set_threads(unsigned count);
std::size_t thread_count();

/// Calls task(0) to task(count - 1). If some throw, the first by index is the one rethrown.
/// Called from within a task, it runs on that task's thread.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

/// Calls task(begin, end) for each block of [0, size).
template <class Task>
void parallel_blocks(std::size_t size, const Task& task) {
  Workers{parallel_for}.blocks(size, task);
}

}  // namespace prunus::io

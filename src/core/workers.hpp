// Threads that the caller lends. How work is cut up never depends on their number, so no result
// does.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

namespace prunus::detail {

inline constexpr std::size_t block_size = std::size_t{1} << 15;

inline std::size_t block_count(std::size_t size) { return (size + block_size - 1) / block_size; }

struct Workers {
  using Task = std::function<void(std::size_t)>;

  /// Calls task(0) to task(count - 1), in any order or at once, and rethrows the first error by
  /// index.
  void (*run)(std::size_t count, const Task& task) = [](std::size_t count, const Task& task) {
    for (std::size_t i = 0; i < count; ++i) task(i);
  };

  /// Calls task(begin, end) for each block of [0, size).
  template <class BlockTask>
  void blocks(std::size_t size, const BlockTask& task) const {
    run(block_count(size), [&](std::size_t block) {
      task(block * block_size, std::min(size, (block + 1) * block_size));
    });
  }
};

}  // namespace prunus::detail

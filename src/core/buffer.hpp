// A vector for arrays with an entry for each node.
#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <vector>

namespace prunus::detail {

/// How many items ahead a loop that jumps about in a buffer asks for the memory that it will need.
inline constexpr int lookahead = 24;

/// Asks for memory in a loop that does nothing else, which GCC would otherwise leave out.
inline void fetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

void* allocate_pages(std::size_t bytes);
void free_pages(void* memory, std::size_t bytes) noexcept;

template <class T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <class U>
  PageAllocator(const PageAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_pages(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) noexcept {
    free_pages(static_cast<void*>(memory), count * sizeof(T));
  }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  friend bool operator==(const PageAllocator&, const PageAllocator&) = default;
};

/// Buffer<T>(n) and resize(n) leave plain values uninitialised: write Buffer<T>(n, 0) for zeros.
/// Large buffers ask for huge pages, since page faults otherwise cost as much as a solver's pass.
template <class T>
using Buffer = std::vector<T, PageAllocator<T>>;

/// A copy of any range, converted to T.
template <class T, class Range>
Buffer<T> buffer_of(const Range& values) {
  Buffer<T> buffer(values.size());
  std::copy(values.begin(), values.end(), buffer.begin());
  return buffer;
}

}  // namespace prunus::detail

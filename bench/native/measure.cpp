#include "measure.hpp"

#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <iostream>
#include <new>

namespace {

std::size_t heap_now = 0;
std::size_t heap_peak = 0;

void* counted(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  heap_peak = std::max(heap_peak, heap_now += malloc_usable_size(memory));
  return memory;
}

void release(void* memory) {
  heap_now -= malloc_usable_size(memory);
  std::free(memory);
}

}  // namespace

void* operator new(std::size_t bytes) { return counted(std::malloc(bytes)); }
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return counted(memalign(static_cast<std::size_t>(alignment), bytes));
}
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, std::size_t) noexcept { release(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { release(memory); }

namespace prunus::bench {

Figures race(const std::map<std::string, std::function<void()>>& methods) {
  using Clock = std::chrono::steady_clock;
  Figures least;
  for (int turn = 0; turn < 5; ++turn) {
    for (const auto& [name, run] : methods) {
      double& best = least.try_emplace(name, 1e9).first->second;
      if (turn > 0 && best > 1) continue;
      const auto start = Clock::now();
      run();
      best = std::min(best, std::chrono::duration<double>(Clock::now() - start).count());
    }
  }
  return least;
}

double peak_bytes(const std::function<void()>& run) {
  const std::size_t before = heap_peak = heap_now;
  run();
  return static_cast<double>(heap_peak - before);
}

void print_row(std::string_view suite, std::string_view shape, Node nodes, const Figures& seconds,
               const Figures& figures) {
  const auto print = [](const char* key, const Figures& values) {
    std::cout << ", \"" << key << "\": {";
    const char* separator = "";
    for (const auto& [name, value] : values) {
      std::cout << std::exchange(separator, ", ") << '"' << name << "\": " << value;
    }
    std::cout << '}';
  };
  std::cout << R"({"suite": ")" << suite << R"(", "shape": ")" << shape << R"(", "nodes": )"
            << nodes;
  print("seconds", seconds);
  print("figures", figures);
  std::cout << "}\n" << std::flush;
}

void require(bool holds, std::string_view what) {
  if (holds) return;
  std::cerr << "prunus_bench: it is not so that " << what << '\n';
  std::exit(1);
}

}  // namespace prunus::bench

#include "io/parallel.hpp"

#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace prunus::io {
namespace {

unsigned chosen_threads = 0;
thread_local bool in_task = false;

}  // namespace

std::size_t thread_count() {
  static const unsigned processors = std::max(1U, std::thread::hardware_concurrency());
  return chosen_threads > 0 ? chosen_threads : processors;
}

void set_threads(unsigned count) { chosen_threads = count; }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  if (in_task || count <= 1 || thread_count() == 1) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr error;
  std::size_t failed = count;
  const auto work = [&] {
    in_task = true;
    // Tasks start in order, so all before one that throws have started, and will end.
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        task(i);
      } catch (...) {
        const std::scoped_lock lock(mutex);
        if (i < failed) failed = i, error = std::current_exception();
        next = count;
      }
    }
    in_task = false;
  };
  std::vector<std::thread> threads;
  threads.reserve(thread_count());
  while (threads.size() + 1 < std::min(count, thread_count())) {
    try {
      threads.emplace_back(work);
    } catch (const std::system_error&) {
      break;  // those that did start do it all
    }
  }
  work();
  for (std::thread& thread : threads) thread.join();
  if (error) std::rethrow_exception(error);
}

}  // namespace prunus::io

// Parts of a text that are made on several threads, and delivered in order. Whichever thread finds
// the next one ready delivers it, so none waits unless it is far ahead.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <functional>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

namespace prunus::io {

class InOrder {
 public:
  /// Returns false if no more parts are wanted.
  using Deliver = std::function<bool(std::size_t part, const std::string& text)>;

  /// At most `ahead` parts are held at a time.
  InOrder(std::size_t ahead, Deliver deliver) : slots_(ahead), deliver_(std::move(deliver)) {}

  /// Parts must start in order. After one has thrown, the others do nothing.
  void make(std::size_t part, const std::function<void(std::string&)>& format) {
    std::unique_lock lock(mutex_);
    moved_.wait(lock, [&] { return stopped_ || part < next_ + slots_.size(); });
    if (stopped_) return;
    try {
      Slot& slot = slots_[part % slots_.size()];
      lock.unlock();
      slot.text.clear();
      format(slot.text);
      lock.lock();
      slot.ready = true;
      deliver_ready(lock);
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      stopped_ = true;
      moved_.notify_all();
      throw;
    }
  }

 private:
  struct alignas(64) Slot {  // a cache line each, since threads write to their own all the time
    std::string text;
    bool ready = false;
  };

  void deliver_ready(std::unique_lock<std::mutex>& lock) {
    while (!stopped_ && std::exchange(slots_[next_ % slots_.size()].ready, false)) {
      const std::size_t part = next_;
      lock.unlock();
      const bool wanted = deliver_(part, slots_[part % slots_.size()].text);
      lock.lock();
      stopped_ |= !wanted;
      ++next_;
      moved_.notify_all();
    }
  }

  std::vector<Slot> slots_;
  Deliver deliver_;
  std::mutex mutex_;
  std::condition_variable moved_;
  std::size_t next_ = 0;
  bool stopped_ = false;
};

}  // namespace prunus::io

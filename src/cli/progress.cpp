#include "cli/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>

namespace prunus::cli {

Progress::Progress() {
  if (isatty(STDERR_FILENO) != 0) thread_ = std::thread([this] { show(); });
}

void Progress::begin(std::string stage, std::size_t total) {
  const std::scoped_lock lock(mutex_);
  stage_ = std::move(stage);
  total_ = total;
  done_ = 0;
  value_and_bound_.reset();
}

void Progress::searched(const Number& value, const Number& bound) {
  const std::scoped_lock lock(mutex_);
  value_and_bound_ = {value, bound};
}

void Progress::stop() {
  if (!thread_.joinable()) return;
  {
    const std::scoped_lock lock(mutex_);
    stopped_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Progress::show() {
  using namespace std::chrono_literals;
  const auto start = std::chrono::steady_clock::now();
  std::unique_lock lock(mutex_);
  std::size_t width = 0;
  // Spaces rather than an escape code erase the line, so that any terminal will do.
  for (auto pause = 1000ms; !wake_.wait_for(lock, pause, [&] { return stopped_; }); pause = 200ms) {
    const std::string count = total_ > 1 ? fmt::format(" {} of {}", done_.load(), total_) : "";
    std::string line = fmt::format("prunus: {}{}... {} s", stage_, count,
                                   (std::chrono::steady_clock::now() - start) / 1s);
    if (value_and_bound_) {
      line += fmt::format(", best {:.7g}, bound {:.7g}", value_and_bound_->first.to_double(),
                          value_and_bound_->second.to_double());
    }
    width = std::max(width, line.size());
    std::fputs(fmt::format("\r{:<{}}", line, width).c_str(), stderr);
  }
  if (width > 0) std::fputs(('\r' + std::string(width, ' ') + '\r').c_str(), stderr);
}

}  // namespace prunus::cli

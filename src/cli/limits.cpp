#include "cli/limits.hpp"

#include <algorithm>

namespace prunus::cli {

void RunLimits::begin_round(std::size_t areas, bool alone) {
  areas_ = std::max<std::size_t>(areas, 1);
  at_once_ = alone ? 1 : std::min(areas_, threads_);
}

Share RunLimits::share(std::size_t place) {
  using Clock = std::chrono::steady_clock;
  std::call_once(started_, [&] { start_ = Clock::now(); });
  const double left = (holding_back_ ? seconds_ * 2 / 3 : seconds_) -
                      std::chrono::duration<double>(Clock::now() - start_).count();
  const std::size_t turns = (areas_ + at_once_ - 1) / at_once_ - place / at_once_;
  return {std::max(left, 0.0) / static_cast<double>(turns), run_bytes / at_once_,
          static_cast<unsigned>(threads_ / at_once_)};
}

}  // namespace prunus::cli

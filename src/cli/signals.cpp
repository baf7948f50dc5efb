#include "cli/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <string_view>

#include "io/output/output.hpp"

namespace prunus::cli {
namespace {

std::atomic<bool> deferring = false;
std::atomic<bool> seen = false;

void handle(int number) {
  if (number == SIGINT && deferring && !seen.exchange(true)) return;
  io::remove_unfinished_outputs();
  if (number == SIGBUS) {  // from a mapped file
    constexpr std::string_view message =
        "prunus: an input file shrank or failed while it was read\n";
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
    _exit(2);
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void install_signal_handlers() {
  // These two become errors of write(), which are handled like any other.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGBUS}) {
    // What the caller ignores, as nohup does, stays ignored.
    if (std::signal(number, handle) == SIG_IGN) std::signal(number, SIG_IGN);
  }
}

void defer_interrupt(bool on) { deferring = on; }

bool interrupted() { return seen; }

}  // namespace prunus::cli

// Giving up the GIL, taking it back, and hearing Ctrl-C meanwhile.
//
// Before Python 3.14, a daemon thread that asks for the GIL while the interpreter exits is ended by
// unwinding its stack, which aborts the process at the first noexcept frame. Any Python code may
// ask. So each call into Python is guarded, and such a thread sleeps until the process ends.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <exception>
#include <thread>

namespace prunus::python {

namespace nb = nanobind;

/// The result of work that takes the GIL or runs Python code.
template <class Work>
auto in_python(const Work& work) {
  struct Guard {
    int exceptions = std::uncaught_exceptions();
    bool returned = false;
    ~Guard() {
      // The end of a thread is the one unwinding that is no exception.
      while (!returned && std::uncaught_exceptions() == exceptions) {
        std::this_thread::sleep_for(std::chrono::hours(1));
      }
    }
  } guard;
  auto result = work();
  guard.returned = true;
  return result;
}

class Release {
 public:
  Release() = default;
  Release(const Release&) = delete;
  Release& operator=(const Release&) = delete;
  ~Release() { restore(); }

 private:
  // Out of line, so that the guard is reached before the noexcept destructor's own frame.
  [[gnu::noinline]] void restore() const {
    in_python([this] {
      PyEval_RestoreThread(state_);
      return true;
    });
  }

  PyThreadState* state_ = PyEval_SaveThread();
};

using Unlocked = nb::call_guard<Release>;

/// The result of work that touches no Python object, done without the GIL.
template <class Work>
auto unlocked(const Work& work) {
  const Release release;
  return work();
}

/// The result of work that needs the GIL, from within unlocked work. A signal's handler runs first,
/// and may throw.
template <class Work>
auto locked(const Work& work) {
  const struct Acquire {
    PyGILState_STATE state = in_python(PyGILState_Ensure);
    ~Acquire() { PyGILState_Release(state); }
  } acquire;
  if (in_python(PyErr_CheckSignals) != 0) throw nb::python_error();
  return in_python(work);
}

/// The result of a search, done without the GIL. It is given a function that says when to stop,
/// which is once a signal's handler has raised. That exception is then thrown.
template <class Search>
auto interruptible(const Search& search) {
  using Clock = std::chrono::steady_clock;
  // Taking the GIL may mean waiting 5 ms for another thread, so it is done seldom.
  static constexpr std::chrono::milliseconds pause{50};
  Clock::time_point next = Clock::now() + pause;
  std::exception_ptr raised;
  const auto interrupted = [&] {
    if (raised || Clock::now() < next) return raised != nullptr;
    try {
      next = locked(Clock::now) + pause;
    } catch (const nb::python_error&) {
      raised = std::current_exception();
    }
    return raised != nullptr;
  };
  try {
    auto result = unlocked([&] { return search(interrupted); });
    if (!raised) return result;
  } catch (const std::exception&) {
    if (!raised) throw;  // else it may only say that nothing was found in time
  }
  std::rethrow_exception(raised);
}

}  // namespace prunus::python

// Errors and notes about files and flags, with all that fmt can format.
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "assemble/messages.hpp"
#include "io/vocabulary.hpp"

namespace prunus::io {

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
  throw InputError(fmt::format(format, std::forward<Args>(args)...));
}

struct Notes : assemble::Notes {
  template <class... Args>
  void note(fmt::format_string<Args...> format, Args&&... args) {
    list.push_back({false, fmt::format(format, std::forward<Args>(args)...)});
  }
  template <class... Args>
  void warn(fmt::format_string<Args...> format, Args&&... args) {
    list.push_back({true, fmt::format(format, std::forward<Args>(args)...)});
  }
};

}  // namespace prunus::io

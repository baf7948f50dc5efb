// Errors and notes for the user, and the pieces that they are worded from.
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace prunus::io {

/// Bad input or usage, or a file that cannot be read or written. The message is complete.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
  throw InputError(fmt::format(format, std::forward<Args>(args)...));
}

/// A note says how the input was understood; a warning, that the answer may not be the one meant.
struct Note {
  bool warning;
  std::string text;
};

struct Notes {
  std::vector<Note> list;

  template <class... Args>
  void note(fmt::format_string<Args...> format, Args&&... args) {
    list.push_back({false, fmt::format(format, std::forward<Args>(args)...)});
  }
  template <class... Args>
  void warn(fmt::format_string<Args...> format, Args&&... args) {
    list.push_back({true, fmt::format(format, std::forward<Args>(args)...)});
  }
};

/// The user's text with control characters escaped, so that it cannot steer a terminal.
std::string printable(std::string_view text);
/// The same in quotation marks, cut short if it is long.
std::string quote(std::string_view text);
/// "1 node", "1,200 nodes".
std::string counted(std::size_t count, std::string_view noun);
/// Lower case, without spaces, hyphens and underscores: the form in which names are compared.
std::string folded(std::string_view name);

using NameAt = std::function<std::string_view(std::size_t)>;

/// `"a", "b" and 7 more`.
std::string listed(std::size_t count, const NameAt& name, std::size_t most = 5);
/// ` (did you mean "C09"?)` for the name that is most like `wrong`, or nothing if none is.
std::string suggestion(std::string_view wrong, std::size_t count, const NameAt& name);

}  // namespace prunus::io

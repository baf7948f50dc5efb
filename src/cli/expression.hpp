// A function of X and Y that the user typed.
#pragma once

#include <functional>
#include <string>

namespace prunus::cli {

/// Throws io::InputError, showing the position, if `text` is no such expression. The function and
/// its copies are for one thread.
std::function<double(double x, double y)> compile_expression(const std::string& text);

}  // namespace prunus::cli

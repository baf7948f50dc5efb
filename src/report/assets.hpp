// The files in page/, which embed.cmake turns into a source file at build time.
#pragma once

#include <string_view>

namespace prunus::report::assets {

extern const std::string_view page;
extern const std::string_view style;
extern const std::string_view script;

}  // namespace prunus::report::assets

// The library's errors, which number their nodes, in the user's terms: ids, files and lines.
#pragma once

#include <string>

#include "assemble/area.hpp"
#include "io/messages.hpp"
#include "prunus/error.hpp"

namespace prunus::cli {

std::string explain(const Error& error, const io::Area& network, const io::Orientation& layout);

}  // namespace prunus::cli

// The library's errors, which number their nodes, in the user's terms: ids, files and lines.
#pragma once

#include <string>

#include "assemble/area.hpp"
#include "io/messages.hpp"
#include "prunus/error.hpp"

namespace prunus::cli {

std::string explain(const Error& error, const io::Area& area);

/// The library's own words, but with the node that they are about called by its id.
std::string with_node_named(const Error& error, const io::Area& area);

}  // namespace prunus::cli

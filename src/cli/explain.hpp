// The library's errors, which number their nodes, in the user's terms: ids, files and lines.
#pragma once

#include <string>

#include "io/network/network.hpp"
#include "prunus/error.hpp"

namespace prunus::cli {

std::string explain(const Error& error, const io::Network& network, const io::Layout& layout);

}  // namespace prunus::cli

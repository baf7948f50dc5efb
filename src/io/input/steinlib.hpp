// SteinLib's .stp format, in which Steiner tree problems are exchanged.
#pragma once

#include <memory>
#include <string_view>

#include "io/bytes/source.hpp"
#include "io/options.hpp"

namespace prunus::io {

bool looks_like_steinlib(std::string_view text);

/// Replaces `main` with an edge table and `nodes` with a table of nodes, and completes the options:
/// the file's root, or else its first required terminal, or else any root. Each row is on the line
/// that it came from, so that later messages point into the user's file.
///
/// Reads classical, prize-collecting and node-weighted instances. Throws InputError for any other
/// kind, and for a file that is malformed or cut short.
void unpack_steinlib(std::shared_ptr<const Source>& main, std::shared_ptr<const Source>& nodes,
                     InputOptions& options, Notes& notes);

}  // namespace prunus::io

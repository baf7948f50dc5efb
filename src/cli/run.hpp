// A command from its input files to its exit status.
#pragma once

#include "cli/command.hpp"
#include "cli/settings.hpp"

namespace prunus::cli {

/// Prints the answer, with its notes and warnings. Throws io::InputError if there is none to give.
int run(const Command& command, const Settings& settings);

/// "prunus: " and the message, on standard error.
void complain(std::string_view message);

}  // namespace prunus::cli

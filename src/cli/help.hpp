// What --help prints.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "cli/command.hpp"

namespace prunus::cli {

std::string general_help(std::span<const std::unique_ptr<Command>> commands);
std::string command_help(const CommandInfo& info, const Flags& flags);

}  // namespace prunus::cli

// The commands, and the flags that several of them share.
#pragma once

#include <memory>
#include <vector>

#include "cli/command.hpp"

namespace prunus::cli {

std::unique_ptr<Command> ratio_command();
std::unique_ptr<Command> net_command();
std::unique_ptr<Command> frontier_command();
std::unique_ptr<Command> optimize_command();
std::unique_ptr<Command> budget_command();
std::unique_ptr<Command> rollout_command();
std::unique_ptr<Command> check_command();

/// In the order in which the help lists them.
inline std::vector<std::unique_ptr<Command>> all_commands() {
  std::vector<std::unique_ptr<Command>> commands;
  for (const auto make : {ratio_command, net_command, frontier_command, optimize_command,
                          budget_command, rollout_command, check_command}) {
    commands.push_back(make());
  }
  return commands;
}

inline void declare_minimize(Flags& flags, Sense& sense) {
  flags.add({"--minimize", "", "seek the least rather than the most",
             [&sense](const std::string&) { sense = Sense::minimize; }});
}

inline void declare_ties(Flags& flags, Ties& ties) {
  flags.choice<Ties>("--ties", "which of equally good plans to give (largest)", ties,
                     {{"largest", Ties::largest}, {"smallest", Ties::smallest}});
}

inline Terms terms_for(Sense sense) {
  return {sense == Sense::maximize ? report::Goal::maximize : report::Goal::minimize};
}

/// So that the higher is the better.
inline Number score_for(Sense sense, const Number& value) {
  return sense == Sense::maximize ? value : -value;
}

}  // namespace prunus::cli

// The commands, and the flags that several of them share.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "cli/command.hpp"
#include "cli/signals.hpp"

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

/// Makes `plan` the answer on a network, with what is proved of it. `value` is what it is judged
/// by, and `measure` the name of that, such as "net value".
void set_network_plan(Answer& answer, const NetworkPlan& plan, std::string_view measure,
                      const Number& value);

/// Adds the JSON's `bound` and `gap`, if the answer has them, to fields that a tree's lack.
void add_bound_fields(Answer& answer);

/// "the best net value" is followed by this.
inline const char* found_unless_proved(const NetworkPlan& plan) {
  return plan.gap && plan.gap != 0 ? " that was found" : "";
}

/// Why the search of a tree has no proof.
inline const char* why_tree_search_stopped() {
  return interrupted() ? "the search was interrupted"
                       : "the search reached its limit of time (--time-limit) or memory (2 GiB)";
}

/// For the report: how the search goes about a network.
inline constexpr const char* search_method =
    "The routes of the whole network were searched, and a bound on all of them was computed, in "
    "exact arithmetic.";

}  // namespace prunus::cli

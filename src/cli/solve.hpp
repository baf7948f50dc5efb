// One area from its records to its answer: the choice of tree where there are loops, and failure.
#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "cli/command.hpp"
#include "cli/settings.hpp"
#include "io/input/input_files.hpp"
#include "io/input/plan_file.hpp"

namespace prunus::cli {

inline constexpr int exit_no_answer = 1;
inline constexpr int exit_bad_input = 2;

struct Seconds {
  double read = 0;
  double build = 0;
  double solve = 0;
  double write = 0;
};

class Stopwatch {
 public:
  /// The seconds since the last call, or since it was made.
  double lap() {
    const auto before = std::exchange(last_, std::chrono::steady_clock::now());
    return std::chrono::duration<double>(last_ - before).count();
  }

 private:
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

struct Solved {
  std::shared_ptr<const io::Area> network;
  std::shared_ptr<const io::Orientation> layout;
  /// How the loops were cut: "shortest-path", "min-spanning" or "plan". Empty if there were none.
  std::string_view cut;
  Tree tree;
  Answer answer;

  /// As the JSON has it.
  std::string_view status() const;
  bool exact() const { return tree.exact() && answer.exact; }
};

struct Outcome {
  /// Null if the area failed, and then there is an error.
  std::unique_ptr<Solved> solved;
  std::string error;
  int exit_status = 0;
  io::Notes notes;
  Seconds seconds;
};

/// What all the areas have in common.
struct Job {
  const Command& command;
  const CommandInfo& info;
  const Settings& settings;
  /// Null unless the command has one.
  const io::PlanFile* plan_file;
};

Outcome solve_area(const Job& job, io::InputFiles& dataset, std::size_t area);

}  // namespace prunus::cli

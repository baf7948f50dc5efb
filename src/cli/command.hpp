// What a command is: it declares its flags, and answers its question about one tree or one network.
// Reading, areas, limits, output, timings and errors are the same for all, and are done around it
// (see run.hpp).
//
// To add one, write commands/NAME.cpp and list it in commands/commands.hpp and CMakeLists.txt.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "cli/flags.hpp"
#include "io/options.hpp"
#include "io/output/listing.hpp"
#include "io/output/plan_writer.hpp"
#include "prunus/budget.hpp"
#include "prunus/search.hpp"
#include "report/report.hpp"

namespace prunus::cli {

/// The plan in Command::plan_file(), for the area at hand.
struct Proposal {
  std::optional<Plan> plan{};
  /// The same, on a network.
  std::optional<NetworkPlan> routed{};
  /// Why it is no plan: a whole message, with its file and line.
  std::string flaw{};
};

struct Question {
  /// With this area's share of the run's limits.
  const SearchOptions& search;
  const Proposal& proposal;

  /// The same limits, for a tree.
  BudgetOptions budget() const {
    return {search.time_limit, search.memory_limit, search.interrupted};
  }
};

/// Whether there is no choice of route, so that what is best along one is best of all.
inline bool has_one_route(const Network& network) { return network.loops() == 0; }

/// A member of the JSON object. Under --by, those that are no list are also the text's columns.
struct Field {
  std::string name;
  std::variant<io::Value, io::Listing> value;
  /// True if the answer for a tree has no such field.
  bool of_network = false;
};

/// An answer for a person: on the terminal, and in the report.
struct Description {
  std::string sentence;
  /// The plan's totals and size, and those of building everything, are shown without being asked.
  std::vector<report::Figure> figures{};
  /// Shown on the terminal; if it is long, only its ends.
  std::optional<io::Listing> table{};
  /// Sentences on how it was computed, for the report.
  std::vector<std::string> method{};
};

/// A CSV file besides --output. Declare its flag with Flags::output_file.
struct SideFile {
  std::string path;
  io::Listing rows;
};

/// Its functions are called later, so they must own what they use; only the command outlives them.
struct Answer {
  Status status = Status::optimal;
  /// False if the command itself had to round.
  bool exact = true;
  /// Gives `profit`, `cost` and `nodes` in the JSON, and `selected` in --output.
  std::optional<Plan> plan{};
  std::vector<Field> fields{};
  std::function<Description()> describe{};

  /// For --output: columns for the nodes of the tree in place of `selected`, or a table in place of
  /// the nodes. A node of a route's tree that is an edge gets a row if it is in the columns' order.
  std::function<io::RowColumns()> node_columns{};
  std::optional<io::Listing> table{};
  std::vector<SideFile> files{};

  std::vector<std::string> notes{};
  std::vector<std::string> warnings{};
  /// The answer is printed, but the exit status is 1.
  bool rejected = false;

  /// What a search proved for the whole input: no plan is beyond `bound`, which is `gap` from the
  /// best that was found. `size` is the magnitude of that best value.
  std::optional<Number> bound{};
  std::optional<Number> gap{};
  Number size{};
  /// On a network, where the gap is not 0: the same in a sentence.
  std::string doubt{};

  /// Set for every answer on a network, and for no other.
  std::optional<Route> route{};
  /// `plan`, on a network.
  std::optional<NetworkPlan> routed{};
  /// The frontier, if the command has computed it.
  std::optional<NetworkFrontier> curve{};
  /// True if the question is one that only spanning trees can answer.
  bool unsearched = false;
};

struct CommandInfo {
  std::string name;
  /// One line, without a full stop.
  std::string summary;
  /// Whole command lines.
  std::vector<std::string> examples;
  /// False if the answer is about many plans.
  bool gives_plan = true;
  /// False leaves a plan's `profit` and `cost` out of the JSON, and its ratio out of the text.
  bool plain_totals = true;
  /// Whether the answer for a tree is a search, which Ctrl-C only cuts short, as on any network.
  bool interruptible = false;
  /// Whether --output is Answer::table, which can only be CSV.
  bool writes_table = false;
};

/// What the tree's two columns are called in the text and the report, and what is sought of them.
struct Terms {
  report::Goal goal = report::Goal::maximize;
  std::string profit = "profit";
  std::string cost = "cost";
};

class Command {
 public:
  virtual ~Command() = default;

  virtual CommandInfo info() const = 0;
  virtual void declare(Flags& /*flags*/) {}
  /// Called once the flags are set. It may change how the input is read, and calls io::fail for
  /// flags that do not go together.
  virtual void prepare(io::InputOptions& /*input*/) {}
  virtual Terms terms() const { return {}; }
  /// For the report, which words the answer and its bound from it.
  virtual report::Question asked() const { return {}; }
  /// A plan to be read with the input.
  virtual std::string plan_file() const { return ""; }

  /// Called for each area, perhaps on several threads at once. The library's
  /// errors are put in the user's terms for it; so is io::InputError, which means exit status 2.
  virtual Answer answer(const Tree& tree, const Question& question) const = 0;
  virtual Answer answer(const Network& network, const Question& question) const = 0;
};

}  // namespace prunus::cli

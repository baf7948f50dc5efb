// What a command is: it declares its flags, and answers one tree. Reading, areas, loops,
// constraints, output, timings and errors are the same for all, and are done around it (see
// run.hpp).
//
// To add one, write commands/NAME.cpp and list it in commands/commands.hpp and CMakeLists.txt.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "cli/flags.hpp"
#include "io/options.hpp"
#include "io/output/listing.hpp"
#include "io/output/plan_writer.hpp"
#include "prunus/plan.hpp"
#include "prunus/tree.hpp"
#include "report/report.hpp"

namespace prunus::cli {

/// The plan in Command::plan_file(), for the tree at hand.
struct Proposal {
  /// 1 or 0 for each node of the tree.
  std::span<const std::uint8_t> selected;
  /// Why it is no plan, where plan_of cannot tell: a node that no root reaches, or a parent that
  /// the network does not allow. A whole message, with its file and line; or empty.
  std::string flaw;
  /// The file and line of a node's row, or just the file if it has none.
  std::function<std::string(Node)> where;
  /// Where there are loops: the trees that the other commands solve, which may hold a better plan.
  std::span<const Tree> rivals;
};

struct Question {
  /// With its root cost and constraints.
  const Tree& tree;
  /// A node's id in quotation marks, for messages.
  std::function<std::string(Node)> name;
  /// Null unless the command has a plan file.
  const Proposal* proposal = nullptr;
};

/// A member of the JSON object. Under --by, those that are no list are also the text's columns.
struct Field {
  std::string name;
  std::variant<io::Value, io::Listing> value;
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
  /// Chooses between spanning trees: the higher wins. Needed if CommandInfo::scored.
  std::optional<Number> score{};
  std::vector<Field> fields{};
  std::function<Description()> describe{};

  /// For --output: columns in place of `selected`, or a table in place of the nodes.
  std::function<io::NodeColumns()> node_columns{};
  std::optional<io::Listing> table{};
  std::vector<SideFile> files{};

  std::vector<std::string> warnings{};
  /// The answer is printed, but the exit status is 1.
  bool rejected = false;
};

struct CommandInfo {
  std::string name;
  /// One line, without a full stop.
  std::string summary;
  /// Whole command lines.
  std::vector<std::string> examples;
  /// Whether answers have a score. If not, loops are cut by the tree that wins on ratio.
  bool scored = true;
  /// False leaves a plan's `profit` and `cost` out of the JSON, and its ratio out of the text.
  bool plain_totals = true;
  /// Whether answer() polls interrupted() (signals.hpp). If so, the first Ctrl-C only sets that.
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
  /// A plan to be read with the input. With loops, the tree is then the one that follows it.
  virtual std::string plan_file() const { return ""; }

  /// Called for each area and each spanning tree, perhaps on several threads at once. The library's
  /// errors are put in the user's terms for it; so is io::InputError, which means exit status 2.
  virtual Answer answer(const Question& question) const = 0;
};

}  // namespace prunus::cli

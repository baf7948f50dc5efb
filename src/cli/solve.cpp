#include "cli/solve.hpp"

#include "assemble/spanning.hpp"
#include "cli/explain.hpp"
#include "cli/text.hpp"
#include "prunus/ratio.hpp"

namespace prunus::cli {
namespace {

/// A tree that might be the one to answer on.
struct Candidate {
  std::shared_ptr<const io::Orientation> layout;
  std::string_view cut;
  std::optional<Tree> tree{};
  std::optional<Answer> answer{};
  std::optional<Number> score{};
  /// Why it has no answer. A conflict, say, may be the fault of this tree and not of the other.
  std::optional<NoAnswer> refusal{};

  /// An unbounded ratio on either tree is unbounded on the network.
  bool beats(const Candidate& other) const {
    const auto rank = [](const Candidate& c) {
      return c.refusal && c.refusal->cause() == Cause::unbounded ? 3 : c.score ? 2 : c.tree ? 1 : 0;
    };
    if (rank(*this) != rank(other)) return rank(*this) > rank(other);
    return score && other.score && *score > *other.score;
  }
};

class AreaSolver {
 public:
  AreaSolver(const Job& job, Outcome& outcome) : job_(job), outcome_(outcome) {}

  void run(io::InputFiles& dataset, std::size_t area) {
    network_ = std::make_shared<io::Area>(dataset.take_area(area, outcome_.notes));
    if (job_.plan_file != nullptr) selection_ = job_.plan_file->select(*network_);
    outcome_.seconds.read += watch_.lap();
    std::vector<Candidate> candidates = layouts();
    for (Candidate& candidate : candidates) build(candidate);
    if (job_.plan_file != nullptr) set_rivals_aside(candidates);
    if (job_.settings.output.empty()) drop_amounts();
    outcome_.seconds.build += watch_.lap();

    Candidate& best = choose(candidates);
    if (best.tree) warn_of_rounding(*best.tree);
    if (!best.cut.empty()) warn_of_cut_profit(*best.layout);
    if (job_.settings.output_is_geojson() && !network_->metric()) {
      outcome_.notes.warn(
          "{}: there are no coordinates, so the features of --output have no geometry",
          network_->main.layer->name());
    }
    if (!best.answer) {
      const NoAnswer& refusal = *best.refusal;
      throw NoAnswer(refusal.cause(), explain(refusal, *network_, *best.layout) + caveat(best));
    }
    outcome_.seconds.solve += watch_.lap();
    for (const std::string& warning : best.answer->warnings) outcome_.notes.warn("{}", warning);
    outcome_.exit_status = best.answer->rejected ? exit_no_answer : 0;
    outcome_.solved = std::make_unique<Solved>(
        Solved{network_, best.layout, best.cut, *best.tree, std::move(*best.answer)});
  }

 private:
  std::vector<Candidate> layouts() const {
    if (network_->orientation) return {{network_->orientation, ""}};
    const auto span = [&](io::Spanning kind, const io::Route& route = {}) {
      return std::make_shared<const io::Orientation>(io::spanning_tree(*network_, kind, route));
    };
    const Loops loops = job_.settings.loops;
    if (loops == Loops::refuse) refuse_loops(*span(io::Spanning::min_spanning));
    std::vector<Candidate> candidates;
    if (job_.plan_file != nullptr) {
      const auto kind =
          loops == Loops::min_spanning ? io::Spanning::min_spanning : io::Spanning::shortest_path;
      candidates.push_back({span(kind, {selection_.selected, selection_.parents}), "plan"});
    }
    if (loops != Loops::min_spanning)
      candidates.push_back({span(io::Spanning::shortest_path), "shortest-path"});
    if (loops != Loops::shortest_path)
      candidates.push_back({span(io::Spanning::min_spanning), "min-spanning"});
    return candidates;
  }

  /// A plan is checked on its own tree, which comes first.
  void set_rivals_aside(std::vector<Candidate>& candidates) {
    for (; candidates.size() > 1; candidates.pop_back()) {
      if (candidates.back().tree) rivals_.push_back(*candidates.back().tree);
    }
  }

  [[noreturn]] void refuse_loops(const io::Orientation& layout) const {
    const Node edge = io::edge_closing_loop(*network_, layout);
    io::fail(
        "{}: the edge between {} and {} closes a loop{}; the network has {}, and --loops is refuse",
        network_->main.where(edge), io::quote(network_->id(network_->edges[edge].from)),
        io::quote(network_->id(network_->edges[edge].to)),
        network_->roots.size() > 1 ? " or joins two roots" : "",
        io::counted(network_->loops, "loop"));
  }

  /// Runs `step`, keeping a NoAnswer as the candidate's refusal.
  template <class Step>
  void attempt(Candidate& candidate, const Step& step) const {
    try {
      step();
    } catch (const NoAnswer& error) {
      candidate.refusal = error;
    } catch (const InvalidInput& error) {
      throw io::InputError(explain(error, *network_, *candidate.layout));
    }
  }

  void build(Candidate& candidate) const {
    attempt(candidate, [&] {
      candidate.tree = io::build_tree(*network_, *candidate.layout, job_.settings.input);
    });
  }

  /// The trees have their own copies, and the solver can use the room.
  void drop_amounts() {
    network_->profits = std::nullopt;
    if (network_->loops == 0) network_->edge_profits = std::nullopt;
    if (!network_->has_edges()) network_->costs = std::nullopt;
  }

  void ask(Candidate& candidate) const {
    if (!candidate.tree) return;
    std::optional<Proposal> proposal;
    if (job_.plan_file != nullptr) {
      proposal = {std::span(selection_.selected).first(network_->reached),
                  job_.plan_file->flaw(selection_, *network_, *candidate.layout),
                  [this](Node node) { return job_.plan_file->where(selection_, node); }, rivals_};
    }
    const Question question{*candidate.tree,
                            [this](Node node) { return io::quote(network_->id(node)); },
                            proposal ? &*proposal : nullptr};
    attempt(candidate, [&] {
      candidate.answer = job_.command.answer(question);
      candidate.score = candidate.answer->score;
    });
  }

  Candidate& choose(std::vector<Candidate>& candidates) const {
    const bool by_ratio = candidates.size() > 1 && !job_.info.scored;
    for (Candidate& candidate : candidates) {
      if (!by_ratio) {
        ask(candidate);
      } else if (candidate.tree) {
        attempt(candidate, [&] { candidate.score = best_ratio(*candidate.tree).ratio(); });
      }
    }
    Candidate& best =
        candidates.back().beats(candidates.front()) ? candidates.back() : candidates.front();
    if (by_ratio) ask(best);
    return best;
  }

  static std::string caveat(const Candidate& candidate) {
    if (candidate.cut.empty() || candidate.refusal->cause() != Cause::infeasible) return "";
    return " (on the spanning trees that were tried; the network has loops)";
  }

  void warn_of_cut_profit(const io::Orientation& layout) const {
    const Number profit =
        network_->profit_on(network_->usable_edges) - network_->profit_on(layout.edge);
    if (profit == 0) return;
    outcome_.notes.warn(
        "{}: the edges that were cut to open the loops have a profit of {}, which is in no plan; "
        "to keep it, put it on nodes",
        network_->main.layer->name(), brief(profit * job_.settings.input.profit_scale));
  }

  void warn_of_rounding(const Tree& tree) const {
    if (tree.exact()) return;
    const Terms terms = job_.command.terms();
    for (const auto& [name, column] :
         {std::pair(terms.profit, tree.profits()), {terms.cost, tree.costs()}}) {
      if (column.rounding().sign() == 0) continue;
      outcome_.notes.warn(
          "{}: the {} column spans too many digits to hold exactly, and was rounded; no "
          "total is off by more than {}",
          network_->main.layer->name(), name, brief(column.rounding()));
    }
  }

  const Job& job_;
  Outcome& outcome_;
  Stopwatch watch_;
  std::shared_ptr<io::Area> network_;
  io::Selection selection_;
  std::vector<Tree> rivals_;
};

}  // namespace

std::string_view Solved::status() const {
  if (answer.rejected) return "invalid";
  if (answer.status == Status::feasible) return "feasible";
  if (answer.status == Status::optimal_if_quasiconvex) return "optimal-if-quasiconvex";
  return cut.empty() ? "optimal" : "optimal-for-tree";
}

Outcome solve_area(const Job& job, io::InputFiles& dataset, std::size_t area) {
  Outcome outcome;
  try {
    AreaSolver(job, outcome).run(dataset, area);
  } catch (const NoAnswer& error) {
    outcome.error = error.what();
    outcome.exit_status = exit_no_answer;
  } catch (const io::InputError& error) {
    outcome.error = error.what();
    outcome.exit_status = exit_bad_input;
  }
  return outcome;
}

}  // namespace prunus::cli

#include "cli/solve.hpp"

#include "cli/explain.hpp"
#include "cli/loops.hpp"
#include "cli/proposal.hpp"
#include "cli/signals.hpp"
#include "cli/text.hpp"
#include "io/output/output_format.hpp"

namespace prunus::cli {
namespace {

SearchOptions search_options(const Job& job, const Network* network, const Share& share) {
  const Settings& settings = job.settings;
  SearchOptions search{.keep_on = settings.time_limit.has_value(),
                       .time_limit = std::chrono::duration<double>(share.seconds),
                       .gap = settings.gap,
                       .memory_limit = share.bytes,
                       .threads = share.threads,
                       .interrupted = interrupted};
  if (network == nullptr) return search;
  if (!has_one_route(*network)) search.routing = settings.routing.value_or(Routing::search);
  if (job.progress != nullptr) {
    search.progress = [&progress = *job.progress](const Number& value, const Number& bound) {
      progress.searched(value, bound);
    };
  }
  return search;
}

Stop why_stopped(const Solved& solved, const SearchOptions& search, double seconds) {
  if (!solved.answer.gap && !solved.network) return Stop::nothing;
  // A search may keep a little of its time for tidying up. After a proof it may still settle ties.
  const bool late = seconds >= 0.9 * search.time_limit.count();
  if (solved.answer.gap == 0) return late ? Stop::time : Stop::nothing;
  if (interrupted()) return Stop::interrupt;
  if (late) return Stop::time;
  if (!solved.answer.gap) return Stop::nothing;
  if (!solved.network) return Stop::memory;
  if (search.gap > 0 && *solved.answer.gap <= search.gap * solved.answer.size) return Stop::gap;
  return search.keep_on ? Stop::memory : Stop::work;
}

Solved ask_tree(const Job& job, Solved solved, const Share& share) {
  if (job.info.interruptible) defer_interrupt(true);
  const SearchOptions search = search_options(job, nullptr, share);
  Stopwatch watch;
  solved.answer = job.command.answer(solved.tree, {search, solved.proposal});
  solved.stop = why_stopped(solved, search, watch.lap());
  solved.share = share;
  return solved;
}

Solved ask_network(const Job& job, std::shared_ptr<const io::Area> area, const Network& network,
                   const Proposal& proposal, const Share& share) {
  defer_interrupt(true);
  const SearchOptions search = search_options(job, &network, share);
  Stopwatch watch;
  const Answer answer = job.command.answer(network, {search, proposal});
  const double seconds = watch.lap();
  Solved solved{std::move(area), network, answer.route->tree(), proposal, answer};
  solved.stop = why_stopped(solved, search, seconds);
  solved.share = share;
  return solved;
}

bool needs_curve(const Job& job) {
  return !job.settings.report.empty() && job.settings.routing == Routing::search &&
         job.command.terms().goal == report::Goal::maximize && job.info.gives_plan;
}

/// Runs `step`, and keeps what it throws as the area's error, in the user's terms.
template <class Step>
void attempt(Outcome& outcome, const Step& step) {
  try {
    step();
  } catch (const NoAnswer& error) {
    outcome.error = error.what();
    outcome.exit_status = exit_no_answer;
  } catch (const io::InputError& error) {
    outcome.error = error.what();
    outcome.exit_status = exit_bad_input;
  }
}

class AreaSolver {
 public:
  AreaSolver(const Job& job, Outcome& outcome) : job_(job), outcome_(outcome) {}

  void run(io::InputFiles& input, std::size_t index) {
    area_ = std::make_shared<io::Area>(input.take_area(index, outcome_.notes));
    if (job_.plan_file != nullptr) selection_ = job_.plan_file->select(*area_);
    outcome_.seconds.read += watch_.lap();
    try {
      outcome_.solved =
          std::make_unique<Solved>(area_->orientation ? solve_tree(index) : solve_network(index));
    } catch (const NoAnswer& error) {
      warn_of_no_geometry();
      throw NoAnswer(error.cause(), explain(error, *area_) + caveat(error));
    } catch (const InvalidInput& error) {
      throw io::InputError(explain(error, *area_));
    }
    warn_of_no_geometry();
    outcome_.seconds.solve += watch_.lap();
  }

 private:
  Solved solve_tree(std::size_t index) {
    const Tree tree = build_tree(*area_, *area_->orientation, job_.settings.input);
    if (job_.settings.output_paths.empty()) drop_amounts();
    outcome_.seconds.build += watch_.lap();
    warn_of_rounding(tree);
    Proposal proposal;
    if (job_.plan_file != nullptr) proposal = propose(*job_.plan_file, selection_, *area_, tree);
    return ask_tree(job_, {area_, std::nullopt, tree, proposal, {}}, job_.limits.share(index));
  }

  Solved solve_network(std::size_t index) {
    const Network& network = network_.emplace(build_network(*area_, job_.settings.input));
    outcome_.seconds.build += watch_.lap();
    if (!job_.settings.routing && network.loops() > 0) refuse_loops(*area_, network);
    Proposal proposal;
    if (job_.plan_file != nullptr) proposal = propose(*job_.plan_file, selection_, *area_, network);
    if (needs_curve(job_)) job_.limits.hold_back(true);
    Solved solved = ask_network(job_, area_, network, proposal, job_.limits.share(index));
    warn_of_rounding(solved.tree);
    return solved;
  }

  /// The tree has its own copies, and the solver can use the room.
  void drop_amounts() {
    area_->profits = std::nullopt;
    area_->edge_profits = std::nullopt;
    if (!area_->has_edges()) area_->costs = area_->charges = std::nullopt;
  }

  std::string caveat(const NoAnswer& error) const {
    if (!network_ || network_->loops() == 0 || job_.settings.routing == Routing::search ||
        error.cause() != Cause::infeasible) {
      return "";
    }
    return " (on the spanning trees that were tried; the network has loops)";
  }

  void warn_of_no_geometry() const {
    if (!io::is_map(io::output_format(job_.settings.output)) || area_->metric() != nullptr) return;
    outcome_.notes.warn(
        "{}: there are no coordinates, so the features of --output have no geometry",
        area_->main.layer->name());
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
          area_->main.layer->name(), name, brief(column.rounding()));
    }
  }

  const Job& job_;
  Outcome& outcome_;
  Stopwatch watch_;
  std::shared_ptr<io::Area> area_;
  std::optional<Network> network_;
  io::Selection selection_;
};

}  // namespace

std::string_view Solved::route_name() const {
  if (!network || has_one_route(*network)) return "";
  if (proposal.routed || answer.rejected) return "plan";
  if (answer.route->routing() == Routing::shortest_path) return "shortest-path";
  return answer.route->routing() == Routing::min_spanning ? "min-spanning" : "search";
}

std::string_view Solved::status() const {
  if (answer.rejected) return "invalid";
  if (answer.status == Status::feasible) return "feasible";
  if (answer.status == Status::optimal_if_quasiconvex) return "optimal-if-quasiconvex";
  return answer.status == Status::optimal ? "optimal" : "optimal-for-tree";
}

Outcome solve_area(const Job& job, io::InputFiles& input, std::size_t index) {
  Outcome outcome;
  attempt(outcome, [&] { AreaSolver(job, outcome).run(input, index); });
  return outcome;
}

void solve_again(const Job& job, Outcome& outcome, std::size_t place) {
  Solved& old = *outcome.solved;
  Stopwatch watch;
  const Share share = job.limits.share(place);
  std::optional<Solved> next;
  try {
    next = old.network ? ask_network(job, old.area, *old.network, old.proposal, share)
                       : ask_tree(job, old, share);
  } catch (const NoAnswer&) {
    old.share = share;  // stopped before it found what the first search did
    return;
  }
  outcome.seconds.solve += watch.lap();
  // A search that ran its course gives what it would have given at the first try.
  const bool whole =
      next->stop != Stop::time && next->stop != Stop::interrupt && next->stop != Stop::memory;
  if (!whole && !(next->answer.gap && old.answer.gap && *next->answer.gap <= *old.answer.gap)) {
    next->answer = old.answer;
    next->tree = old.tree;
  }
  old = std::move(*next);
}

NetworkFrontier curve_of(const Job& job, const Solved& solved, std::size_t place) {
  if (solved.answer.curve) return *solved.answer.curve;
  SearchOptions search = search_options(job, &*solved.network, job.limits.share(place));
  search.start = solved.answer.routed;
  search.progress = nullptr;
  defer_interrupt(true);
  const NetworkFrontier curve = frontier(*solved.network, Sense::maximize, search);
  defer_interrupt(false);
  return curve;
}

void conclude(const Job& job, Outcome& outcome) {
  if (!outcome.solved) return;
  const Answer& answer = outcome.solved->answer;
  if (outcome.solved->network) add_notes_on_loops(job, *outcome.solved, outcome.notes);
  for (const std::string& note : answer.notes) outcome.notes.note("{}", note);
  for (const std::string& warning : answer.warnings) outcome.notes.warn("{}", warning);
  outcome.exit_status = answer.rejected ? exit_no_answer : 0;
}

}  // namespace prunus::cli

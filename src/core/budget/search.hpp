// The tree knapsack, exactly.
//
// At the critical price, a plan lies below the frontier by the sum of what its decisions lose
// against the best ones, so a node whose other decision loses more than the slack is settled. The
// rest are searched in cores of doubling size, least loss first: a small core soon finds a good
// plan, which shrinks the slack, and the core that holds all within the slack is the proof.
//
// A large critical block leaves a slack that settles nothing. There the search branches on the
// node in the block's middle, which halves it, and takes a new price for each side.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "core/budget/partial_plans.hpp"
#include "core/budget/relaxation.hpp"

namespace prunus::detail {

template <class T>
class BudgetSearch {
 public:
  BudgetSearch(const Goal<T>& goal, Effort& effort) : goal_(goal), effort_(effort) {}

  std::optional<Choice<T>> best;
  /// The highest Relaxation::bound of what was left unsearched, if anything was.
  std::optional<BigInt> open_bound;

  void run(const View<T>& tree) {
    const Relaxation<T> relaxed(tree, goal_);
    offer(relaxed.greedy);
    explore(tree, relaxed);
  }

 private:
  static constexpr std::size_t first_core = 24;
  static constexpr std::size_t large_block = 12;
  static constexpr std::size_t deepest = 96;  // contractions within one another

  /// What deciding a node the other way loses at least, with all that this needs above it.
  struct Reversal {
    Product<T> loss;
    Node position;
  };

  /// While it lives, plans are offered in terms of the contracted tree.
  struct Within {
    Within(BudgetSearch& search, const Contraction<T>& small) : stack(search.contractions_) {
      stack.push_back(&small);
    }
    Within(const Within&) = delete;
    Within& operator=(const Within&) = delete;
    ~Within() { stack.pop_back(); }

    std::vector<const Contraction<T>*>& stack;
  };

  void accept(Choice<T> choice) {
    for (auto small = contractions_.rbegin(); small != contractions_.rend(); ++small) {
      choice.selected = (*small)->expand(choice.selected);
    }
    goal_.beat(choice.totals);
    best = std::move(choice);
  }

  void offer(const Choice<T>& choice) {
    if (goal_.met_by(choice.totals)) accept(choice);
  }

  void explore(const View<T>& tree, const Relaxation<T>& relaxed) {
    if (relaxed.slack(goal_) < 0) return;
    if (effort_.spend(tree.size)) {
      Mask usual(tree.size);
      std::vector<Reversal> open = reversals(tree, relaxed, usual);
      const auto critical = std::count_if(open.begin(), open.end(), [&](const Reversal& node) {
        return relaxed.critical[node.position] != 0;
      });
      const bool may_branch =
          static_cast<std::size_t>(critical) >= large_block && contractions_.size() < deepest;
      const std::size_t last_step =
          may_branch ? effort_.steps() + 4 * open.size() + 1000 : Effort::unlimited;
      if (search_cores(tree, relaxed, usual, open, last_step)) return;
      if (!effort_.stopped()) return branch(tree, relaxed, fates(usual, open));
    }
    if (relaxed.slack(goal_) < 0) return;
    const BigInt bound = relaxed.bound(goal_);
    open_bound = std::max(open_bound.value_or(bound), bound);
  }

  /// Fills in the usual decisions, which follow the greedy plan where the price is indifferent, and
  /// lists the nodes that the slack does not settle.
  std::vector<Reversal> reversals(const View<T>& tree, const Relaxation<T>& relaxed, Mask& usual) {
    Buffer<Product<T>> worth(tree.size);  // of a node's block; then what reaching the node loses
    sweep(tree, 1, tree.size, relaxed.price, Ties::largest,
          [&](Node i, const Pair<T>& block, bool) { worth[i] = net_at(block, relaxed.price); });
    const Product<T> slack = relaxed.slack(goal_);
    std::vector<Reversal> open;
    worth[0] = 0;
    usual[0] = 1;
    for (Node i = 1; i < tree.size; ++i) {
      const Product<T> above = worth[tree.parent[i]];
      const bool gains = worth[i] > 0;
      const Product<T> loss = above + pick(gains, worth[i], Product<T>{0} - worth[i]);
      usual[i] = gains || (worth[i] == 0 && relaxed.greedy.selected[i] != 0);
      worth[i] = pick(gains, above, std::min(loss, slack + 1));
      if (loss <= slack) open.push_back({loss, i});
    }
    return open;
  }

  static Buffer<Fate> fates(const Mask& usual, std::span<const Reversal> open) {
    Buffer<Fate> fate(usual.size());
    for (std::size_t i = 0; i < fate.size(); ++i) fate[i] = usual[i] ? Fate::merge_up : Fate::drop;
    for (const Reversal& node : open) fate[node.position] = Fate::keep;
    return fate;
  }

  /// Returns whether it finished. Leaves in `open` the nodes that are still not settled.
  bool search_cores(const View<T>& tree, const Relaxation<T>& relaxed, const Mask& usual,
                    std::vector<Reversal>& open, std::size_t last_step) {
    // Scattering equal losses gives a core both nodes to add and nodes to remove.
    const auto less = [](const Reversal& a, const Reversal& b) {
      const auto scattered = [](Node at) { return static_cast<std::uint32_t>(at) * 2654435769U; };
      return a.loss != b.loss ? a.loss < b.loss : scattered(a.position) < scattered(b.position);
    };
    for (std::size_t size = first_core;; size *= 2) {
      const bool whole = open.size() <= size + size / 2;
      if (!whole) std::nth_element(open.begin(), open.begin() + size, open.end(), less);
      const Product<T> loss = whole ? relaxed.slack(goal_) : open[size].loss;
      const Buffer<Fate> fate = fates(usual, std::span(open).first(whole ? open.size() : size));
      const bool finished = search_core(tree, fate, usual, relaxed.price, loss, last_step);
      const Product<T> slack = relaxed.slack(goal_);
      std::erase_if(open, [&](const Reversal& node) { return node.loss > slack; });
      if (slack < 0 || (finished && (whole || slack < loss))) return true;
      if (!finished) return false;
    }
  }

  bool search_core(const View<T>& tree, const Buffer<Fate>& fate, const Mask& usual,
                   const Pair<T>& price, const Product<T>& loss, std::size_t last_step) {
    Mask core_usual{1};
    const Contraction<T> core = contract(tree, [&](Node i) {
      if (fate[i] == Fate::keep) core_usual.push_back(usual[i]);
      return fate[i];
    });
    PartialPlans<T> plans(core.layout.view(), std::move(core_usual), price, goal_);
    const bool finished = plans.search(loss, effort_, last_step);
    const Within within(*this, core);
    if (auto found = plans.best()) accept(std::move(*found));
    return finished;
  }

  /// The last open node with at least half of the critical block's cost at or below it.
  static Node middle_of_block(const View<T>& tree, const Relaxation<T>& relaxed,
                              const Buffer<Fate>& fate) {
    Buffer<T> below(tree.size, 0);
    for (Node i = tree.size - 1;; --i) {
      if (relaxed.critical[i] == 0) continue;
      below[i] += tree.cost[i];
      if (fate[i] == Fate::keep && 2 * below[i] >= relaxed.price.cost) return i;
      below[tree.parent[i]] += below[i];
    }
  }

  void branch(const View<T>& tree, const Relaxation<T>& relaxed, Buffer<Fate> fate) {
    const Node middle = middle_of_block(tree, relaxed, fate);
    const auto fate_of = [&](Node i) { return fate[i]; };
    fate[middle] = Fate::drop;
    const Contraction<T> without = contract(tree, fate_of);
    for (Node i = middle; i > 0; i = tree.parent[i]) fate[i] = Fate::merge_up;
    const Contraction<T> with = contract(tree, fate_of);

    struct Side {
      const Contraction<T>* tree;
      Relaxation<T> relaxed;
    };
    std::vector<Side> sides;
    for (const Contraction<T>* side : {&without, &with}) {
      sides.push_back({side, {side->layout.view(), goal_}});
      const Within within(*this, *side);
      offer(sides.back().relaxed.greedy);
    }
    std::erase_if(sides, [&](const Side& side) { return side.relaxed.slack(goal_) < 0; });
    if (sides.size() == 2 && sides[1].relaxed.bound(goal_) > sides[0].relaxed.bound(goal_)) {
      std::swap(sides[0], sides[1]);
    }
    for (const Side& side : sides) {
      const Within within(*this, *side.tree);
      explore(side.tree->layout.view(), side.relaxed);
    }
  }

  Goal<T> goal_;
  Effort& effort_;
  std::vector<const Contraction<T>*> contractions_;
};

}  // namespace prunus::detail

// How a reduced graph came from a larger one, so that its trees can be taken back.
#pragma once

#include <memory>

#include "core/search/graph.hpp"

namespace prunus::detail {

/// Arcs keep their numbers while they are reduced, whatever becomes of their ends.
struct Trail {
  /// `gone` became part of `stays`. If the two are entered by one of the arcs in `moved`, that went
  /// into `gone`, and `back` goes on from there. Otherwise `forward` enters it, if there is one.
  struct Change {
    Node stays;
    Node gone;
    Node forward;
    Node back;
    Range moved;
  };

  std::vector<Change> changes{};
  std::vector<Node> moved{};
  std::vector<Node> old_vertex{};
  std::vector<Node> old_arc{};
  Node old_size = 0;

  /// A tree of the larger graph with the same loss.
  Entries lift(const Entries& small) const {
    Entries entry(old_size, -1);
    for (std::size_t vertex = 1; vertex < small.size(); ++vertex) {
      if (small[vertex] >= 0) entry[old_vertex[vertex]] = old_arc[small[vertex]];
    }
    for (auto change = changes.rbegin(); change != changes.rend(); ++change) {
      Node& into = entry[change->stays];
      if (into < 0 && change->stays != 0) continue;
      const auto last = moved.begin() + change->moved.last;
      if (std::find(moved.begin() + change->moved.first, last, into) != last) {
        entry[change->gone] = std::exchange(into, change->back);
      } else if (change->forward >= 0) {
        entry[change->gone] = change->forward;
      }
    }
    return entry;
  }

  std::size_t bytes() const {
    return changes.size() * sizeof(Change) +
           4 * (moved.size() + old_vertex.size() + old_arc.size());
  }
};

/// Counts bytes for as long as it lives.
class Held {
 public:
  Held(std::size_t& total, std::size_t bytes) : total_(total), bytes_(bytes) { total_ += bytes_; }
  Held(const Held&) = delete;
  Held& operator=(const Held&) = delete;
  ~Held() { total_ -= bytes_; }

 private:
  std::size_t& total_;
  std::size_t bytes_;
};

/// The trails from a graph back to the one that the search began with, which has none.
class Lineage {
 public:
  using Pointer = std::shared_ptr<Lineage>;

  Lineage(Trail trail, Pointer before, std::size_t& bytes)
      : trail_(std::move(trail)),
        before_(std::move(before)),
        held_(bytes, trail_.bytes() + 4 * trail_.old_arc.size()),
        first_arcs_(trail_.old_arc) {
    if (!before_) return;
    for (Node& arc : first_arcs_) arc = before_->first_arcs_[arc];
  }
  Lineage(const Lineage&) = delete;
  Lineage& operator=(const Lineage&) = delete;
  ~Lineage() {  // in a loop, since the chain may be long
    while (before_.use_count() == 1) before_ = std::exchange(before_->before_, nullptr);
  }

  /// For each arc, its number in the graph that the search began with.
  const std::vector<Node>& first_arcs() const { return first_arcs_; }

  static Entries lift(const Lineage* last, Entries entry) {
    for (; last != nullptr; last = last->before_.get()) entry = last->trail_.lift(entry);
    return entry;
  }

 private:
  Trail trail_;
  Pointer before_;
  Held held_;
  std::vector<Node> first_arcs_;
};

}  // namespace prunus::detail

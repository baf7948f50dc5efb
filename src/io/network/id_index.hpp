// Numbers ids from 0, and finds them again.
//
// A general hash map takes its keys one at a time, and on millions of them waits for memory at
// each. This one takes them in bulk and fetches ahead, and holds eight bytes for each slot.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "io/table/cell.hpp"
#include "prunus/error.hpp"

namespace prunus::io {

inline constexpr Node not_found = -1;

class IdIndex {
 public:
  /// Numbers `ids` by their positions. Returns the first that repeats an earlier one, or not_found;
  /// a repeated id keeps its first number.
  Node assign(Cells ids);
  /// The number of each id. Those that are new get the next numbers.
  Buffer<Node> intern(std::span<const Cell> ids, std::size_t expected = 0);

  Node find(std::string_view id) const;
  /// Also finds 7 for "7.0", as pandas writes a column of integers that has a gap.
  Node find_reference(std::string_view id) const;
  /// find_reference for each, in parallel.
  Buffer<Node> find_references(std::span<const Cell> ids) const;

  std::size_t size() const { return ids_.size(); }
  std::span<const Cell> ids() const { return ids_; }
  /// " (did you mean ...?)", or nothing.
  std::string suggest(std::string_view wrong) const;
  Cells release() && { return std::move(ids_); }

 private:
  struct Slot {
    std::uint32_t hash;
    Node node;
  };

  std::size_t home(std::uint32_t hash) const { return std::uint64_t{hash} * slots_.size() >> 32; }
  /// The slot that holds `id`, or the free one where it belongs.
  std::size_t probe(std::uint32_t hash, std::string_view id) const;
  bool has_room(std::size_t count) const { return slots_.size() > count + count / 2; }
  void reserve(std::size_t count);
  template <class Visit>
  void for_hashed(std::span<const Cell> ids, bool expect_known, const Visit& visit) const;

  Cells ids_;
  Buffer<Slot> slots_;
};

}  // namespace prunus::io

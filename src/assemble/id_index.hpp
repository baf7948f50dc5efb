// Numbers ids from 0, and finds them again.
//
// A general hash map takes its keys one at a time, and on millions of them waits for memory at
// each. This one takes them in bulk and fetches ahead. In files that large most ids are counted, as
// in 17, "pole-17" or "P00017". Those skip the hashing and index an array.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "assemble/cell.hpp"
#include "prunus/error.hpp"

namespace prunus::assemble {

inline constexpr Node not_found = -1;

/// "7" for "7.0" and "7.00", as pandas writes a column of integers that has a gap; else nothing.
std::string_view integer_part(std::string_view text);

class IdIndex {
 public:
  explicit IdIndex(Workers workers = {}) : workers_(workers) {}

  /// Numbers `ids` by their positions. Returns the first that repeats an earlier one, or not_found;
  /// a repeated id keeps its first number.
  Node assign(Cells ids);
  /// The same for ids that may repeat, of which about `expected` differ. Returns each one's number.
  Buffer<Node> intern(std::span<const Cell> ids, std::size_t expected = 0);

  Node find(std::string_view id) const;
  /// Failing that, finds 7 for "7.0", and 7.0 for "7".
  Node find_reference(std::string_view id) const;
  /// find_reference for each, in parallel. Sets `respelt` if it finds one that find() would not.
  Buffer<Node> find_references(std::span<const Cell> ids,
                               std::atomic<bool>* respelt = nullptr) const;

  std::size_t size() const { return ids_.size(); }
  std::span<const Cell> ids() const { return ids_; }
  /// " (did you mean ...?)", or nothing.
  std::string suggest(std::string_view wrong) const;
  Cells release() && { return std::move(ids_); }

 private:
  struct alignas(8) Slot {
    std::uint32_t hash;
    Node node;
  };
  /// A place in by_value_, or a hash.
  struct Key {
    std::uint32_t code;
    bool is_value;
  };

  /// How counted ids are written. No two texts have one value: "07" is not "7".
  struct Pattern {
    std::string_view prefix;
    std::size_t width = 0;  // that zeros fill up, or 0

    /// Or not_digits.
    std::uint32_t value_of(std::string_view id) const;
  };

  Key key_of(std::string_view id) const;
  std::size_t home(std::uint32_t hash) const { return std::uint64_t{hash} * slots_.size() >> 32; }
  /// The slot that holds `id`, or the free one where it belongs.
  std::size_t probe(std::uint32_t hash, std::string_view id) const;
  Node look_up(Key key, std::string_view id) const;
  /// Returns the id's number, which is `fresh` if it had none.
  Node insert(Key key, std::string_view id, Node fresh);
  /// Inserts all the ids on many threads. False if one is repeated.
  bool claim_all();
  bool claim_slot(std::uint32_t hash, Node node);
  void reset(std::span<const Cell> ids, std::size_t expected);
  void make_slots(std::size_t count);
  template <class Visit>
  void for_keys(std::span<const Cell> ids, bool expect_known, const Visit& visit) const;

  Workers workers_;
  Cells ids_;
  Pattern pattern_;
  Buffer<Node> by_value_;
  Buffer<Slot> slots_;
  std::size_t hashed_ = 0;
};

}  // namespace prunus::assemble

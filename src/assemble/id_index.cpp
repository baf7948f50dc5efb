#include "assemble/id_index.hpp"

#include <algorithm>
#include <atomic>

#include "assemble/messages.hpp"
#include "assemble/short_text.hpp"
#include "assemble/workers.hpp"
#include "prunus/detail/big_int.hpp"

namespace prunus::assemble {
namespace {

constexpr std::size_t batch = 64;

std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
  const detail::UInt128 product = detail::UInt128{a} * b;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

inline std::uint32_t hash_of(std::string_view text) {
  constexpr std::uint64_t golden = 0x9e3779b97f4a7c15;
  if (text.empty()) return 0;
  // An address differs from run to run, so that no file can be made of ids that all collide.
  std::uint64_t state = (reinterpret_cast<std::uintptr_t>(&batch) + text.size()) * golden;
  const char* const end = text.data() + text.size();
  for (const char* at = text.data(); end - at > 8; at += 8) {
    state = mix(state ^ load<std::uint64_t>(at), golden);
  }
  const std::uint64_t last =
      text.size() > 8 ? load<std::uint64_t>(end - 8) : short_word(text.data(), text.size());
  return mix(state ^ last, golden) * golden >> 32;
}

/// In parallel, since most of the time goes on the system's clearing of new pages.
template <class T>
Buffer<T> filled(std::size_t size, T value, Workers workers) {
  Buffer<T> values(size);
  const std::size_t parts = std::min<std::size_t>(block_count(size), 16);
  workers.run(parts, [&](std::size_t part) {
    std::fill(values.begin() + size * part / parts, values.begin() + size * (part + 1) / parts,
              value);
  });
  return values;
}

/// not_digits unless it is the one way to write an integer: "07" is not "7".
inline std::uint32_t value_of(std::string_view id) {
  if (id.empty() || id.size() > 8 || (id.front() == '0' && id.size() > 1)) return not_digits;
  return short_integer(id.data(), id.size());
}

}  // namespace

std::string_view integer_part(std::string_view text) {
  const std::size_t point = text.find_first_not_of("0123456789", text.starts_with('-'));
  const bool whole = point != std::string_view::npos && text[point] == '.' &&
                     text.find_first_not_of('0', point + 1) == std::string_view::npos;
  return whole ? text.substr(0, point) : std::string_view();
}

[[gnu::always_inline]] inline IdIndex::Key IdIndex::key_of(std::string_view id) const {
  const std::uint32_t value = by_value_.empty() ? not_digits : value_of(id);
  return value < by_value_.size() ? Key{value, true} : Key{hash_of(id), false};
}

inline std::size_t IdIndex::probe(std::uint32_t hash, std::string_view id) const {
  for (std::size_t at = home(hash);; at = at + 1 < slots_.size() ? at + 1 : 0) {
    const Slot slot = slots_[at];
    if (slot.node == not_found || (slot.hash == hash && ids_[slot.node].text() == id)) return at;
  }
}

inline Node IdIndex::look_up(Key key, std::string_view id) const {
  return key.is_value ? by_value_[key.code] : slots_[probe(key.code, id)].node;
}

inline Node IdIndex::insert(Key key, std::string_view id, Node fresh) {
  if (key.is_value) {
    Node& node = by_value_[key.code];
    return node = node == not_found ? fresh : node;
  }
  if (hashed_ + hashed_ / 2 + 1 >= slots_.size()) make_slots(2 * hashed_ + 4);
  Slot& slot = slots_[probe(key.code, id)];
  if (slot.node == not_found) slot = {key.code, fresh}, ++hashed_;
  return slot.node;
}

inline bool IdIndex::try_claim(Key key, Node node) {
  constexpr auto relaxed = std::memory_order_relaxed;  // the ids were all there before the threads
  if (key.is_value)
    return std::atomic_ref(by_value_[key.code]).exchange(node, relaxed) == not_found;
  if (!by_value_.empty()) return false;
  for (std::size_t at = home(key.code);; at = at + 1 < slots_.size() ? at + 1 : 0) {
    Slot seen{0, not_found};
    if (std::atomic_ref(slots_[at]).compare_exchange_strong(seen, {key.code, node}, relaxed))
      return true;
    if (seen.hash == key.code && ids_[seen.node].text() == ids_[node].text()) return false;
  }
}

/// Calls visit(index, key) for each id, once the memory that it will need is on its way: the slot,
/// and for an id that is known, its cell and then its text.
template <class Visit>
void IdIndex::for_keys(std::span<const Cell> ids, bool expect_known, const Visit& visit) const {
  Key keys[batch];
  Node likely[batch];
  for (std::size_t first = 0; first < ids.size(); first += batch) {
    const std::size_t count = std::min(batch, ids.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      if (first + i + batch < ids.size()) __builtin_prefetch(ids[first + i + batch].text().data());
      const Key key = key_of(ids[first + i].text());
      keys[i] = key;
      __builtin_prefetch(key.is_value ? static_cast<const void*>(&by_value_[key.code])
                                      : &slots_[home(key.code)]);
    }
    const std::size_t fetched = expect_known && hashed_ > 4096 ? count : 0;
    for (std::size_t i = 0; i < fetched; ++i) {
      std::size_t at = home(keys[i].code);
      while (slots_[at].hash != keys[i].code && slots_[at].node >= 0 && at + 1 < slots_.size())
        ++at;
      likely[i] = std::max(slots_[at].node, 0);
      __builtin_prefetch(&ids_[likely[i]]);
    }
    for (std::size_t i = 0; i < fetched; ++i) __builtin_prefetch(ids_[likely[i]].text().data());
    for (std::size_t i = 0; i < count; ++i) visit(first + i, keys[i]);
  }
}

void IdIndex::make_slots(std::size_t count) {
  const Buffer<Slot> old =
      std::exchange(slots_, filled(2 * count + 2, Slot{0, not_found}, workers_));
  for (const Slot slot : old) {
    if (slot.node == not_found) continue;
    std::size_t at = home(slot.hash);
    while (slots_[at].node != not_found) at = at + 1 < slots_.size() ? at + 1 : 0;
    slots_[at] = slot;
  }
}

/// One id from the middle decides which of the two tables gets the room. Either can take any id
/// that it is given, so a wrong guess costs only time.
void IdIndex::reset(std::span<const Cell> ids, std::size_t expected) {
  const std::size_t values = expected + expected / 4 + 16;
  const bool integers = !ids.empty() && value_of(ids[ids.size() / 2].text()) < values;
  by_value_ = filled(integers ? values : 0, not_found, workers_);
  slots_.clear();
  hashed_ = 0;
  make_slots(integers ? 0 : expected);
}

Node IdIndex::assign(Cells ids) {
  ids_ = std::move(ids);
  if (ids_.size() > block_size) {
    reset(ids_, ids_.size());
    std::atomic<bool> failed = false;
    workers_.blocks(ids_.size(), [&](std::size_t begin, std::size_t end) {
      for_keys(std::span(ids_).subspan(begin, failed ? 0 : end - begin), false,
               [&](std::size_t i, Key key) {
                 if (!try_claim(key, static_cast<Node>(begin + i))) failed = true;
               });
    });
    hashed_ = by_value_.empty() ? ids_.size() : 0;
    if (!failed) return not_found;
    // Which id is the first to repeat must not depend on the threads, so start again in order.
  }
  reset(ids_, ids_.size());
  Node repeated = not_found;
  for_keys(ids_, false, [&](std::size_t i, Key key) {
    const auto node = static_cast<Node>(i);
    if (insert(key, ids_[i].text(), node) != node && repeated == not_found) repeated = node;
  });
  return repeated;
}

Buffer<Node> IdIndex::intern(std::span<const Cell> ids, std::size_t expected) {
  ids_.clear();
  ids_.reserve(expected);
  reset(ids, expected);
  Buffer<Node> numbers(ids.size());
  for_keys(ids, true, [&](std::size_t i, Key key) {
    numbers[i] = insert(key, ids[i].text(), static_cast<Node>(ids_.size()));
    if (numbers[i] == static_cast<Node>(ids_.size())) ids_.push_back(ids[i]);
  });
  return numbers;
}

Node IdIndex::find(std::string_view id) const {
  return ids_.empty() ? not_found : look_up(key_of(id), id);
}

Node IdIndex::find_reference(std::string_view id) const {
  const Node node = find(id);
  if (node != not_found || id.empty()) return node;
  if (!integer_part(id).empty()) return find(integer_part(id));
  return id.find_first_not_of("-0123456789") == std::string_view::npos
             ? find(std::string(id) + ".0")
             : not_found;
}

Buffer<Node> IdIndex::find_references(std::span<const Cell> ids) const {
  Buffer<Node> numbers(ids.size());
  workers_.blocks(ids.size(), [&](std::size_t begin, std::size_t end) {
    for_keys(ids.subspan(begin, end - begin), true, [&](std::size_t i, Key key) {
      const std::string_view id = ids[begin + i].text();
      const Node node = look_up(key, id);
      numbers[begin + i] = node != not_found ? node : find_reference(id);
    });
  });
  return numbers;
}

std::string IdIndex::suggest(std::string_view wrong) const {
  return suggestion(wrong, ids_.size(), [&](std::size_t i) { return ids_[i].text(); });
}

}  // namespace prunus::assemble

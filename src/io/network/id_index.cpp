#include "io/network/id_index.hpp"

#include <algorithm>
#include <cstring>

#include "io/messages.hpp"
#include "io/parallel.hpp"
#include "prunus/detail/big_int.hpp"

namespace prunus::io {
namespace {

constexpr std::size_t batch = 64;

template <class Word>
std::uint64_t load(const char* at) {
  Word word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
  const detail::UInt128 product = detail::UInt128{a} * b;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

/// All the bytes of a text of up to eight, in one word.
std::uint64_t short_word(const char* at, std::size_t size) {
  if (size >= 4) return load<std::uint32_t>(at) << 32 | load<std::uint32_t>(at + size - 4);
  if (size == 0) return 0;
  return load<std::uint8_t>(at) << 16 | load<std::uint8_t>(at + size / 2) << 8 |
         load<std::uint8_t>(at + size - 1);
}

std::uint32_t hash_of(std::string_view text) {
  constexpr std::uint64_t golden = 0x9e3779b97f4a7c15;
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

bool equal(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  return a.size() > 8 ? a == b : short_word(a.data(), a.size()) == short_word(b.data(), b.size());
}

/// "7" for "7.0" and "7.00", else nothing.
std::string_view integer_part(std::string_view text) {
  const std::size_t point = text.find_first_not_of("0123456789", text.starts_with('-'));
  const bool whole = point != std::string_view::npos && text[point] == '.' &&
                     text.find_first_not_of('0', point + 1) == std::string_view::npos;
  return whole ? text.substr(0, point) : std::string_view();
}

}  // namespace

inline std::size_t IdIndex::probe(std::uint32_t hash, std::string_view id) const {
  for (std::size_t at = home(hash);; at = at + 1 < slots_.size() ? at + 1 : 0) {
    const Slot slot = slots_[at];
    if (slot.node == not_found) return at;
    if (slot.hash == hash && equal(ids_[slot.node].text(), id)) return at;
  }
}

/// Calls visit(index, hash) for each id, once the memory that it will need is on its way: the slot,
/// and for an id that is known, its cell and then its text.
template <class Visit>
void IdIndex::for_hashed(std::span<const Cell> ids, bool expect_known, const Visit& visit) const {
  const bool fetch_ids = expect_known && ids_.size() > 4096;
  std::uint32_t hashes[batch];
  Node likely[batch];
  for (std::size_t first = 0; first < ids.size(); first += batch) {
    const std::size_t count = std::min(batch, ids.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      hashes[i] = hash_of(ids[first + i].text());
      __builtin_prefetch(&slots_[home(hashes[i])]);
    }
    for (std::size_t i = 0; fetch_ids && i < count; ++i) {
      std::size_t at = home(hashes[i]);
      while (slots_[at].hash != hashes[i] && slots_[at].node >= 0 && at + 1 < slots_.size()) ++at;
      likely[i] = std::max(slots_[at].node, 0);
      __builtin_prefetch(&ids_[likely[i]]);
    }
    for (std::size_t i = 0; fetch_ids && i < count; ++i)
      __builtin_prefetch(ids_[likely[i]].text().data());
    for (std::size_t i = 0; i < count; ++i) visit(first + i, hashes[i]);
  }
}

void IdIndex::reserve(std::size_t count) {
  if (has_room(count)) return;
  const Buffer<Slot> old = std::exchange(slots_, Buffer<Slot>(2 * count + 1));
  std::fill(slots_.begin(), slots_.end(), Slot{0, not_found});
  for (const Slot slot : old) {
    if (slot.node == not_found) continue;
    std::size_t at = home(slot.hash);
    while (slots_[at].node != not_found) at = at + 1 < slots_.size() ? at + 1 : 0;
    slots_[at] = slot;
  }
}

Node IdIndex::assign(Cells ids) {
  ids_ = std::move(ids);
  slots_.clear();
  reserve(ids_.size());
  Node repeated = not_found;
  for_hashed(ids_, false, [&](std::size_t i, std::uint32_t hash) {
    Slot& slot = slots_[probe(hash, ids_[i].text())];
    if (slot.node == not_found) {
      slot = {hash, static_cast<Node>(i)};
    } else if (repeated == not_found) {
      repeated = static_cast<Node>(i);
    }
  });
  return repeated;
}

Buffer<Node> IdIndex::intern(std::span<const Cell> ids, std::size_t expected) {
  Buffer<Node> numbers(ids.size());
  ids_.reserve(expected);
  reserve(expected);
  for_hashed(ids, true, [&](std::size_t i, std::uint32_t hash) {
    if (!has_room(ids_.size() + 1)) reserve(2 * ids_.size() + 1);
    Slot& slot = slots_[probe(hash, ids[i].text())];
    if (slot.node == not_found) {
      slot = {hash, static_cast<Node>(ids_.size())};
      ids_.resize(ids_.size() + 1);
      ids_.back() = ids[i];
    }
    numbers[i] = slot.node;
  });
  return numbers;
}

Node IdIndex::find(std::string_view id) const {
  return slots_.empty() ? not_found : slots_[probe(hash_of(id), id)].node;
}

Node IdIndex::find_reference(std::string_view id) const {
  const Node node = find(id);
  return node != not_found || integer_part(id).empty() ? node : find(integer_part(id));
}

Buffer<Node> IdIndex::find_references(std::span<const Cell> ids) const {
  Buffer<Node> numbers(ids.size());
  parallel_blocks(ids.size(), [&](std::size_t begin, std::size_t end) {
    const auto look_up = [&](std::span<const Cell> keys, const auto& position) {
      for_hashed(keys, true, [&](std::size_t i, std::uint32_t hash) {
        numbers[position(i)] = slots_[probe(hash, keys[i].text())].node;
      });
    };
    look_up(ids.subspan(begin, end - begin), [&](std::size_t i) { return begin + i; });
    std::vector<Cell> retries;
    std::vector<std::size_t> positions;
    for (std::size_t i = begin; i < end; ++i) {
      if (numbers[i] != not_found || integer_part(ids[i].text()).empty()) continue;
      retries.emplace_back(integer_part(ids[i].text()));
      positions.push_back(i);
    }
    look_up(retries, [&](std::size_t i) { return positions[i]; });
  });
  return numbers;
}

std::string IdIndex::suggest(std::string_view wrong) const {
  return suggestion(wrong, ids_.size(), [&](std::size_t i) { return ids_[i].text(); });
}

}  // namespace prunus::io

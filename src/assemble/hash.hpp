// Hashes of ids.
#pragma once

#include <cstdint>
#include <string_view>

#include "assemble/short_text.hpp"
#include "prunus/detail/big_int.hpp"

namespace prunus::assemble {

inline constexpr std::uint64_t golden = 0x9e3779b97f4a7c15;

inline std::uint64_t mix(std::uint64_t word) {
  const detail::UInt128 product = detail::UInt128{word} * golden;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

/// An address differs from run to run, so that no file can be made of ids that all collide.
inline std::uint64_t seed(std::size_t size) {
  return (reinterpret_cast<std::uintptr_t>(&golden) + size) * golden;
}

inline std::uint32_t hash_of(std::uint64_t word) { return mix(seed(0) ^ word) * golden >> 32; }

inline std::uint32_t hash_of(std::string_view text) {
  if (text.empty()) return 0;
  std::uint64_t state = seed(text.size());
  const char* const end = text.data() + text.size();
  for (const char* at = text.data(); end - at > 8; at += 8)
    state = mix(state ^ load<std::uint64_t>(at));
  const std::uint64_t last =
      text.size() > 8 ? load<std::uint64_t>(end - 8) : short_word(text.data(), text.size());
  return mix(state ^ last) * golden >> 32;
}

}  // namespace prunus::assemble

// Short texts as one 64-bit word, without a loop whose end the processor would have to guess.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace prunus::assemble {

static_assert(std::endian::native == std::endian::little, "the first byte of a word is its lowest");

inline constexpr std::uint64_t each_byte = 0x0101010101010101;

template <class Word>
std::uint64_t load(const char* at) {
  Word word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

/// From 1 to 8 bytes, reading none beyond them.
inline std::uint64_t short_word(const char* at, std::size_t size) {
  if (size >= 4)
    return load<std::uint32_t>(at) | load<std::uint32_t>(at + size - 4) << 8 * (size - 4);
  return load<std::uint8_t>(at) | load<std::uint8_t>(at + size / 2) << 8 * (size / 2) |
         load<std::uint8_t>(at + size - 1) << 8 * (size - 1);
}

inline constexpr std::uint32_t not_digits = UINT32_MAX;

/// The value of 1 to 8 digits, or not_digits.
inline std::uint32_t short_integer(const char* at, std::size_t size) {
  std::uint64_t word = (short_word(at, size) ^ each_byte * '0') << 8 * (8 - size);
  if (((word | (word + each_byte * 6)) & each_byte * 0xf0) != 0) return not_digits;
  // Pairs of digits, then fours, then all eight.
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return static_cast<std::uint32_t>(word * 10000 + (word >> 32));
}

}  // namespace prunus::assemble

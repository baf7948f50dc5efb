// 64 bytes compared at once. It needs SSE2, which every x86-64 processor has; elsewhere no window
// fits, and callers take their plain way.
#pragma once

#include <cstdint>
#include <string_view>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace prunus::io {

/// Each result has a bit for each byte, from the lowest.
class Window {
 public:
  /// At the start of `text`. Ask fits() before anything else.
  explicit Window(std::string_view text) : text_(text) {}

#ifdef __SSE2__
  bool fits() const { return text_.size() >= 64; }

  template <class... Chars>
  [[gnu::always_inline]] std::uint64_t any_of(Chars... chars) const {
    return where(
        [=](__m128i bytes) { return (_mm_cmpeq_epi8(bytes, _mm_set1_epi8(chars)) | ...); });
  }
  /// With all that are not ASCII.
  [[gnu::always_inline]] std::uint64_t below(char c) const {
    return where([=](__m128i bytes) { return _mm_cmplt_epi8(bytes, _mm_set1_epi8(c)); });
  }

 private:
  template <class Test>
  [[gnu::always_inline]] std::uint64_t where(const Test& test) const {
    std::uint64_t bits = 0;
#pragma GCC unroll 4
    for (int at = 0; at < 64; at += 16) {
      const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(&text_[at]));
      bits |= static_cast<std::uint64_t>(_mm_movemask_epi8(test(bytes))) << at;
    }
    return bits;
  }
#else
  bool fits() const { return false; }
  std::uint64_t any_of(auto... /*chars*/) const { return 0; }
  std::uint64_t below(char /*c*/) const { return 0; }

 private:
#endif

  std::string_view text_;
};

}  // namespace prunus::io

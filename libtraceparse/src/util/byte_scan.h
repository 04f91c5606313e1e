// Searches for a byte in short runs of text, where calling memchr costs more than the search.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace traceparse {

/// Bit i is set if block[i] is `byte`, for the 16 bytes at `block`.
inline std::uint32_t match_16(const char* block, char byte) {
#ifdef __SSE2__
  const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block));
  return static_cast<std::uint32_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte))));
#else
  std::uint32_t bits = 0;
  for (unsigned at = 0; at < 16; ++at) bits |= (block[at] == byte ? 1U : 0U) << at;
  return bits;
#endif
}

/// The same for 64 bytes.
inline std::uint64_t match_64(const char* block, char byte) {
  return std::uint64_t{match_16(block, byte) | match_16(block + 16, byte) << 16U} |
         std::uint64_t{match_16(block + 32, byte) | match_16(block + 48, byte) << 16U} << 32U;
}

/// As text.find(byte). Up to 64 bytes are searched with no branch that depends on where the byte is.
inline std::size_t find_byte(std::string_view text, char byte) {
  if (text.size() < 16) return text.find(byte);
  const std::size_t last = text.size() - 16;
  std::uint64_t bits = 0;
  for (std::size_t block = 0; block < 64; block += 16) {
    const std::size_t at = block < last ? block : last;
    bits |= std::uint64_t{match_16(text.data() + at, byte)} << at;
  }
  return bits != 0 ? static_cast<std::size_t>(std::countr_zero(bits)) : text.find(byte, 64);
}

}  // namespace traceparse

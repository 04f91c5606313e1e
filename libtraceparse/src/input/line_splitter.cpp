#include "input/line_splitter.h"

#include "input/input_error.h"
#include "util/byte_scan.h"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define TRACEPARSE_TRY_AVX2
#endif

namespace traceparse {
namespace {

// Appends the position of each set bit. Three entries are written whether or not there are that many, and only the real
// ones are counted, which saves a branch that no processor could predict.
[[gnu::always_inline]] inline std::uint16_t* append_positions(std::uint16_t* out, std::size_t block,
                                                              std::uint64_t bits) {
  std::uint16_t* const end = out + std::popcount(bits);
  do {
    for (int step = 0; step < 3; ++step) {
      // With the top bit set there is no case of zero, for which the compiler would bring the branch back.
      *out++ = static_cast<std::uint16_t>(block + static_cast<std::size_t>(std::countr_zero(bits | 1ULL << 63U)));
      bits &= bits - 1;
    }
  } while (bits != 0);
  return end;
}

std::uint16_t* list_in_blocks(std::uint16_t* out, const char* text, std::size_t size) {
  for (std::size_t at = 0; at < size; at += 64) out = append_positions(out, at, match_64(text + at, '\n'));
  return out;
}

#ifdef TRACEPARSE_TRY_AVX2
[[gnu::target("avx2,bmi,popcnt")]] std::uint16_t* list_in_blocks_avx2(std::uint16_t* out, const char* text,
                                                                      std::size_t size) {
  const __m256i newline = _mm256_set1_epi8('\n');
  for (std::size_t at = 0; at < size; at += 64) {
    const auto* const block = reinterpret_cast<const __m256i*>(text + at);
    const auto low =
        static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(block), newline)));
    const auto high =
        static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(block + 1), newline)));
    out = append_positions(out, at, low | std::uint64_t{high} << 32U);
  }
  return out;
}
#endif

}  // namespace

std::size_t LineSplitter::list_line_ends(std::string_view stretch) {
  auto* list = list_in_blocks;
#ifdef TRACEPARSE_TRY_AVX2
  // Short stretches take the portable way, which keeps it under test on any machine.
  if (stretch.size() == kStretchBytes && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi"))
    list = list_in_blocks_avx2;
#endif
  std::size_t at = stretch.size() / 64 * 64;
  std::uint16_t* out = list(ends_.data(), stretch.data(), at);
  for (; at < stretch.size(); ++at) {
    if (stretch[at] == '\n') *out++ = static_cast<std::uint16_t>(at);
  }
  return static_cast<std::size_t>(out - ends_.data());
}

std::string_view LineSplitter::extend(std::string_view part) {
  if (partial_.size() + part.size() > most_bytes_)
    throw InputError::limit("the line length", "line-bytes", most_bytes_);
  return partial_.append(part);
}

}  // namespace traceparse

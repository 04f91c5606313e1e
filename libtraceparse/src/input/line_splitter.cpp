#include "input/line_splitter.h"

#include "input/input_error.h"
#include "util/byte_scan.h"

namespace traceparse {

std::size_t LineSplitter::list_line_ends(std::string_view stretch) {
  std::size_t count = 0;
  std::size_t at = 0;
  for (; at + 64 <= stretch.size(); at += 64) {
    std::uint64_t bits = match_64(stretch.data() + at, '\n');
    // Two entries are written whether or not there are that many line ends, and only the real ones are counted.
    do {
      for (std::size_t step = 0; step < kSpare; ++step) {
        ends_[count] = static_cast<std::uint16_t>(at + static_cast<std::size_t>(std::countr_zero(bits | 1ULL << 63U)));
        count += bits != 0 ? 1 : 0;
        bits &= bits - 1;
      }
    } while (bits != 0);
  }
  for (; at < stretch.size(); ++at) {
    if (stretch[at] == '\n') ends_[count++] = static_cast<std::uint16_t>(at);
  }
  return count;
}

std::string_view LineSplitter::extend(std::string_view part) {
  if (partial_.size() + part.size() > most_bytes_)
    throw InputError::limit("the line length", "line-bytes", most_bytes_);
  return partial_.append(part);
}

}  // namespace traceparse

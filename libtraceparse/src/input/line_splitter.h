// Chunks -> numbered lines. Only a line that spans two chunks is copied.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "input/input_error.h"

namespace traceparse {

class LineSplitter {
 public:
  explicit LineSplitter(std::uint64_t most_bytes) : most_bytes_(most_bytes) {}

  /// Calls on_line(text, number) for each complete line. Throws InputError for one that is too long.
  template <typename OnLine>
  void feed(std::string_view chunk, OnLine&& on_line) {
    while (!chunk.empty()) {
      const void* const newline = std::memchr(chunk.data(), '\n', chunk.size());
      const std::size_t size = newline != nullptr
                                   ? static_cast<std::size_t>(static_cast<const char*>(newline) - chunk.data())
                                   : chunk.size();
      if (partial_.size() + size > most_bytes_) throw InputError::limit("the line length", "line-bytes", most_bytes_);
      std::string_view line(chunk.data(), size);
      if (newline == nullptr || !partial_.empty()) line = partial_.append(line);
      if (newline == nullptr) return;
      on_line(line, number_);
      ++number_;
      partial_.clear();
      chunk.remove_prefix(size + 1);
    }
  }

  /// What follows the last line end.
  [[nodiscard]] std::string_view unfinished_line() const { return partial_; }

  /// Of the line being read.
  [[nodiscard]] std::uint64_t number() const { return number_; }

 private:
  std::uint64_t most_bytes_;
  std::uint64_t number_ = 1;
  std::string partial_;
};

}  // namespace traceparse

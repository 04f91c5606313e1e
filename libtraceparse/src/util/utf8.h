#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace traceparse {

struct CodePoint {
  char32_t value = 0;
  std::size_t size = 1;  ///< In bytes; 1 for an invalid byte.
  bool valid = false;
};

/// The first character of `text`, which must not be empty.
CodePoint first_code_point(std::string_view text);

void append_utf8(std::string& out, char32_t code_point);

/// With U+FFFD in place of each invalid byte.
std::string valid_utf8(std::string_view text);

}  // namespace traceparse

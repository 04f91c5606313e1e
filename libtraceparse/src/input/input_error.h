#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "traceparse/diagnostic.h"

namespace traceparse {

/// Ends the reading of one file or member. It becomes a Diagnostic and never leaves the library.
class InputError : public std::runtime_error {
 public:
  InputError(const char* code, const std::string& message) : std::runtime_error(message), code_(code) {}

  /// `name` is the limit's name in --limit.
  static InputError limit(std::string_view what, std::string_view name, std::uint64_t value) {
    return {"limit", "refused: " + std::string(what) + " is over the limit " + std::string(name) + "=" +
                         std::to_string(value) + " (raise it with --limit)"};
  }

  [[nodiscard]] Diagnostic at(Source source) const { return {Severity::error, code_, what(), std::move(source)}; }

 private:
  const char* code_;
};

}  // namespace traceparse

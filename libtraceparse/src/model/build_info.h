#pragma once

#include <string_view>

#include "util/text.h"

namespace traceparse {

/// "google/sailfish/sailfish:10/QP1A.190711.020/5800535:user/release-keys" -> "10"
constexpr std::string_view android_release(std::string_view fingerprint) {
  return before(after(fingerprint, ":"), "/");
}

}  // namespace traceparse

// The wordings of an ANR's reason. Parsers use them to spot a reason in free text, the analysis to type it.
#pragma once

#include <optional>
#include <string_view>

#include "traceparse/incident.h"

namespace traceparse {

struct ReasonMatch {
  ReasonType type = ReasonType::other;
  std::string_view text;       ///< From where the reason starts.
  int default_timeout_ms = 0;  ///< 0 where Android has none.
};

/// The earliest known reason in `text`.
std::optional<ReasonMatch> find_reason(std::string_view text);

}  // namespace traceparse

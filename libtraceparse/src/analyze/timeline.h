#pragma once

#include <optional>
#include <vector>

#include "analyze/case.h"

namespace traceparse {

/// The best estimate of when the timeout fired.
std::optional<Timestamp> timeout_time(const Case& open);

/// The victim's events from around the ANR, oldest first.
std::vector<LogEvent> timeline_of(const Case& open);

}  // namespace traceparse

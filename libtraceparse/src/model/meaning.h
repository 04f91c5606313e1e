// Small readings of the model and the results that several stages need.
#pragma once

#include <algorithm>
#include <string_view>

#include "traceparse/incident.h"
#include "util/text.h"

namespace traceparse {

/// Whether the frame holds the monitor that a WaitDetail::object describes.
inline bool takes_lock(const FrameView& frame, std::string_view awaited) {
  return std::any_of(frame.locks.begin(), frame.locks.end(), [awaited](const LockView& lock) {
    return lock.kind == LockKind::locked && !lock.released && !lock.id.empty() &&
           contains(awaited, "<" + lock.id + ">");
  });
}

constexpr bool is_binder_pool_name(std::string_view name) {
  return starts_with_any(name, {"binder:", "Binder:", "Binder_", "Binder Thread #"});
}

/// A dispatch is logged when it starts, anything else when it ends.
constexpr bool is_logged_at_start(LogEventKind kind) {
  return kind == LogEventKind::dispatch || kind == LogEventKind::unfinished_dispatch;
}

}  // namespace traceparse

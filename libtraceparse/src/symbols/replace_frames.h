// Replaces each frame of a thread with any number of frames, and keeps the lock lines with the right ones.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "traceparse/model.h"

namespace traceparse {

/// Calls `append(index, frames)` for each frame; it must append at least one for a frame that has a lock. A wait goes
/// to the innermost of them. A held lock goes to the outermost, the only one during which it is certainly taken.
template <typename Append>
void replace_frames(Thread& thread, Append append) {
  std::vector<Frame> frames;
  frames.reserve(thread.frames.size());
  std::vector<std::uint32_t> starts{0};
  for (std::size_t index = 0; index < thread.frames.size(); ++index) {
    append(index, frames);
    starts.push_back(static_cast<std::uint32_t>(frames.size()));
  }
  for (Lock& lock : thread.locks) {
    if (lock.frame >= thread.frames.size()) continue;
    lock.frame = lock.kind == LockKind::locked ? starts[lock.frame + 1] - 1 : starts[lock.frame];
  }
  thread.frames = std::move(frames);
}

}  // namespace traceparse

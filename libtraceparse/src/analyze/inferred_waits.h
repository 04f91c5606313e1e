// Waits for which no dump names the other party: futures, latches, joins, handshakes, locks that have no owner line.
#pragma once

#include <map>
#include <optional>

#include "analyze/scene.h"

namespace traceparse {

using EdgeMap = std::map<ThreadRef, WaitEdge>;

/// The edge has a target only where that closes a cycle with `edges`. Otherwise it lists threads to look at.
std::optional<WaitEdge> infer_wait(Scene& scene, ThreadRef ref, const EdgeMap& edges);

}  // namespace traceparse

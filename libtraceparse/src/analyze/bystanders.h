// The threads off the chain that still say something.
#pragma once

#include <optional>
#include <vector>

#include "analyze/case.h"
#include "analyze/viewer.h"

namespace traceparse {

/// The candidates for the wait at the end of the chain.
std::vector<Suspect> find_suspects(const WaitGraph& graph, ThreadRef root, Viewer& viewer);

/// The threads of an idle app that are stuck in its own code or in a provider.
std::vector<Worker> find_workers(Scene& scene, ThreadRef main, const Ownership& ownership, Viewer& viewer);

/// Empty unless the dump has the victim twice.
std::optional<Comparison> compare_dumps(Scene& scene, const std::vector<ThreadRef>& chain, const Viewer& viewer);

}  // namespace traceparse

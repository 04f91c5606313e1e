#pragma once

#include <optional>

#include "analyze/scene.h"
#include "traceparse/graph.h"

namespace traceparse {

WaitGraph build_wait_graph(Scene& scene, std::optional<ThreadRef> stuck);

}  // namespace traceparse

// The factors that a dump's own threads show.
#pragma once

#include <vector>

#include "analyze/scene.h"
#include "analyze/victim.h"
#include "traceparse/incident.h"

namespace traceparse {

std::vector<Factor> stack_factors(Scene& scene, const WaitGraph& graph, const Victim& victim,
                                  const std::vector<ThreadRef>& chain);

}  // namespace traceparse

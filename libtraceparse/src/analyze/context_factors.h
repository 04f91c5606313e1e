// The factors that headers, figures and logs show.
#pragma once

#include "analyze/case.h"

namespace traceparse {

/// Adds to open.incident.factors, one of each type at most. Needs the incident's reason and timeline.
void add_context_factors(Case& open);

}  // namespace traceparse

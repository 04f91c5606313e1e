#pragma once

#include "analyze/rule_index.h"
#include "traceparse/parser.h"

namespace traceparse {

/// Asks only for the threads that the victim's chain can reach. The Sighting is then the same as with all of them, but
/// the incident lacks its threads to look at and the deadlocks that miss the victim. `rules` must outlive the result.
Demand demand_of_sighting(const RuleIndex& rules);

}  // namespace traceparse

#pragma once

#include <optional>
#include <string_view>

#include "analyze/scene.h"
#include "traceparse/incident.h"

namespace traceparse {

/// Empty without a subject.
std::optional<Reason> read_reason(const DumpHeader& header);

/// What timed out, where system_server's dumping thread shows it.
std::optional<ReasonType> reason_from_system_server(const Scene& scene);

/// The class in "cmp=com.acme.notes/.SyncReceiver" and the like, in full. Empty if the reason names none.
std::string component_in(std::string_view reason);

}  // namespace traceparse

// An incident in the making. What the stacks show is settled at once, while the dump is at hand; what the reason and
// the device's state make of that is left open, because a log that supplies them may still arrive.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "traceparse/analyze.h"
#include "traceparse/incident.h"

namespace traceparse {

/// A thread that may be why an idle app missed its deadline.
struct Worker {
  enum class Role : std::uint8_t { other, receiver, provider };
  Role role = Role::other;
  ThreadView view;
};

struct ThreadTimes {
  std::string thread;
  SchedStat stat;
};

struct Case {
  Incident incident;  ///< With the verdict of the stacks alone, and the factors that they show.
  DumpHeader header;
  std::vector<LogEvent> events;
  std::optional<ThreadTimes> times;
  std::vector<Worker> workers;
};

/// Applies the symbols in `options` to the dump, and finds its incidents. Adds to dump.diagnostics.
std::vector<Case> open_cases(Dump& dump, const AnalyzeOptions& options);

Incident conclude(Case open, const AnalyzeOptions& options);

void apply_symbols(Dump& dump, const AnalyzeOptions& options);

}  // namespace traceparse

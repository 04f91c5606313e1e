// The JSON word of each enumerator, in the enum's order.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

#include "traceparse/incident.h"

namespace traceparse {

template <typename... Words>
constexpr std::array<std::string_view, sizeof...(Words)> words(Words... list) {
  return {list...};
}

template <typename Enum>
inline constexpr auto kWords = words();

// g++ exports a specialisation of a variable, whatever -fvisibility says, unless it is marked.
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<Cause> = words("unknown", "deadlock", "blocked", "wait", "sleep",
                                                               "binder", "io", "network", "gc", "render", "busy",
                                                               "idle");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<Certainty> = words("stated", "inferred");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<Confidence> = words("low", "medium", "high");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<DumpKind> = words("trace", "snapshot", "log-report", "event-log",
                                                                  "log-events");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<Origin> = words("trace", "log-report", "event-log");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<FactorType> = words("cpu-starved", "memory-pressure", "io-pressure",
                                                                    "heap-exhausted", "frozen", "debugger", "late-dump",
                                                                    "cold-start", "crash-handler",
                                                                    "binder-pool-exhausted", "slow-message",
                                                                    "sync-barrier");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<FrameKind> = words("java", "native", "kernel");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<IncidentKind> = words("anr", "watchdog", "snapshot");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<LockKind> = words("waiting-to-lock", "waiting-on", "sleeping-on",
                                                                  "locked");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<LogEventKind> = words("dispatch", "unfinished-dispatch",
                                                                      "slow-dispatch", "slow-delivery",
                                                                      "lock-contention", "slow-binder",
                                                                      "skipped-frames", "blocking-gc", "sync-barrier",
                                                                      "freeze", "unfreeze");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<Owner> = words("unknown", "app", "library", "platform");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<ReasonType> = words("other", "input", "no-focused-window", "broadcast",
                                                                    "service", "foreground-service", "provider", "job",
                                                                    "app-start", "app-requested", "watchdog");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<SectionKind> = words("runtime", "native", "no-stacks", "stale");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<Severity> = words("note", "warning", "error");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<ThreadState> = words("unknown", "runnable", "native", "blocked",
                                                                     "waiting", "timed-waiting", "sleeping",
                                                                     "suspended", "starting", "terminated", "gc",
                                                                     "debugger", "runtime-wait");
template <>
TRACEPARSE_PRIVATE inline constexpr auto kWords<Via> = words("monitor", "binder", "class-init", "lock", "completion",
                                                             "render");

template <typename Enum>
constexpr std::optional<Enum> parse_word(std::string_view word) {
  for (std::size_t i = 0; i < kWords<Enum>.size(); ++i) {
    if (kWords<Enum>[i] == word) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

}  // namespace traceparse

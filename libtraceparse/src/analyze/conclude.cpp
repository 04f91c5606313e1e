// A case -> its incident: the verdict of the stacks, read in the light of the reason, the device and the logs.
#include <fmt/format.h>

#include <algorithm>

#include "analyze/case.h"
#include "analyze/context_factors.h"
#include "analyze/frame_names.h"
#include "analyze/rule_index.h"
#include "analyze/signature.h"
#include "analyze/timeline.h"
#include "model/build_info.h"
#include "util/prose.h"

namespace traceparse {
namespace {

bool has_factor(const Incident& incident, FactorType type) {
  return std::any_of(incident.factors.begin(), incident.factors.end(),
                     [type](const Factor& factor) { return factor.type == type; });
}

const Factor* dominant_factor(const Incident& incident) {
  return !incident.factors.empty() && incident.factors.front().dominant ? &incident.factors.front() : nullptr;
}

bool reason_is(const Incident& incident, ReasonType type) { return incident.reason && incident.reason->type == type; }

// Empty where nothing explains it.
std::string_view idle_rule(const Case& open) {
  const Incident& incident = open.incident;
  const bool receiver_stuck = !open.workers.empty() && reason_is(incident, ReasonType::broadcast);
  if (has_factor(incident, FactorType::sync_barrier)) return "idle-sync-barrier";
  if (has_factor(incident, FactorType::frozen)) return "idle-frozen";
  if (reason_is(incident, ReasonType::provider)) return "idle-provider";
  if (has_factor(incident, FactorType::slow_message)) return "idle-recovered";
  if (reason_is(incident, ReasonType::no_focused_window)) return "idle-no-window";
  if (reason_is(incident, ReasonType::foreground_service)) return "idle-start-foreground";
  if (receiver_stuck) return "idle-async-receiver";
  if (has_factor(incident, FactorType::late_dump)) return "idle-late-dump";
  if (dominant_factor(incident) != nullptr) return "idle-device";
  if (reason_is(incident, ReasonType::broadcast)) return "idle-broadcast";
  if (reason_is(incident, ReasonType::job)) return "idle-job";
  return {};
}

void explain_idle(Case& open, const RuleIndex& rules) {
  Incident& incident = open.incident;
  const std::string_view id = idle_rule(open);
  if (id.empty()) {
    if (has_factor(incident, FactorType::crash_handler)) return;
    incident.verdict.summary += "; the stall had ended, or it was not the late party";
    return;
  }
  const Rule& rule = rules.by_id(id);
  incident.verdict.rule = rule.id;
  incident.verdict.summary = thread_label(incident.chain.front().thread.name) + " is " + rule.explanation;
  incident.verdict.advice = rule.advice;
  const bool guess = id == "idle-job" || id == "idle-broadcast" || id == "idle-late-dump";
  incident.verdict.confidence = guess ? Confidence::low : Confidence::medium;
  if (id != "idle-async-receiver" && id != "idle-provider") return;
  const Worker::Role wanted = id == "idle-provider" ? Worker::Role::provider : Worker::Role::receiver;
  const bool any = std::any_of(open.workers.begin(), open.workers.end(),
                               [&](const Worker& worker) { return worker.role == wanted; });
  if (!any) incident.verdict.confidence = Confidence::low;
  for (Worker& worker : open.workers) {
    if (any && worker.role != wanted) continue;
    incident.suspects.push_back({std::move(worker.view), !any                    ? "is in the app's code"
                                                         : id == "idle-provider" ? "serves the provider"
                                                                                 : "runs a receiver"});
  }
}

void point_to_other_deadlock(Incident& incident) {
  if (incident.deadlocks.empty()) return;
  const std::string& process = incident.deadlocks.front().threads.front().thread.process;
  const std::string lead =
      fmt::format("Start with the deadlock{}: it never ends by itself, and may be what the system waited for.",
                  process.empty() ? "" : " in " + process);
  Verdict& verdict = incident.verdict;
  verdict.advice = verdict.rule == incident.chain.front().rule ? lead : lead + " Otherwise: " + verdict.advice;
}

void lower(Confidence& confidence) {
  confidence = confidence == Confidence::high ? Confidence::medium : Confidence::low;
}

std::string_view lead_for(FactorType type) {
  switch (type) {
    case FactorType::cpu_starved:
      return "the device was short of CPU";
    case FactorType::memory_pressure:
      return "the device was short of memory";
    case FactorType::io_pressure:
      return "the device's storage was stalling";
    case FactorType::frozen:
      return "the process was frozen";
    default:
      return "a debugger was holding the app";
  }
}

void weigh_factors(Incident& incident) {
  Verdict& verdict = incident.verdict;
  // A cycle never ends by itself, however the device is doing.
  if (verdict.cause == Cause::deadlock) return;
  if (has_factor(incident, FactorType::crash_handler)) {
    verdict.summary = "the app had already crashed: " + verdict.summary;
    verdict.advice =
        "Find the matching crash and fix that: this ANR is only its handlers outlasting the timeout. Avoid chaining "
        "several reporters that block.";
  }
  if (const Factor* const factor = dominant_factor(incident)) {
    verdict.summary = fmt::format("{}; {}", lead_for(factor->type), verdict.summary);
    const bool blames_code = verdict.cause != Cause::idle && verdict.cause != Cause::unknown;
    if (blames_code) lower(verdict.confidence);
    if (blames_code && factor->type != FactorType::debugger) {
      verdict.advice =
          "Check whether this also happens on an unloaded device before changing the code. " + verdict.advice;
    }
  } else if (verdict.cause != Cause::idle && has_factor(incident, FactorType::late_dump)) {
    verdict.confidence = std::min(verdict.confidence, Confidence::medium);
  }
}

// A CPU table can list hundreds.
void keep_busiest_processes(Incident& incident) {
  constexpr std::size_t kKept = 8;
  for (CpuTable& table : incident.device.cpu_tables) {
    std::vector<CpuUse> kept;
    for (CpuUse& use : table.processes) {
      if (kept.size() < kKept || use.pid == incident.pid) kept.push_back(std::move(use));
    }
    table.processes = std::move(kept);
  }
}

void add_source(Incident& incident, const AnalyzeOptions& options) {
  Verdict& verdict = incident.verdict;
  if (verdict.blame && !options.mappings && looks_obfuscated(verdict.blame->method) &&
      !is_play_services_module(verdict.blame->file)) {
    incident.notes.push_back(fmt::format(
        "{} looks obfuscated; if it is from your build, pass its mapping.txt with --mapping.", verdict.blame->method));
  }
  const std::optional<Location>& frame = verdict.app_frame ? verdict.app_frame : verdict.blame;
  if (!options.source_tree || !frame) return;
  verdict.source = options.source_tree->find(*frame);
  if (!verdict.source)
    incident.notes.push_back(fmt::format("No single file under the source root has {}.", frame->method));
}

}  // namespace

Incident conclude(Case open, const AnalyzeOptions& options) {
  Incident& incident = open.incident;
  incident.app_version = open.header.app_version;
  incident.android_version = android_release(incident.fingerprint);
  incident.foreground = open.header.foreground;
  incident.timeline = timeline_of(open);
  add_context_factors(open);
  if (incident.verdict.cause == Cause::idle) {
    explain_idle(open, options.rules.index());
    point_to_other_deadlock(incident);
  }
  weigh_factors(incident);
  keep_busiest_processes(incident);
  add_source(incident, options);
  Signed bug = sign(incident);
  incident.signature = std::move(bug.signature);
  incident.title = std::move(bug.title);
  return std::move(incident);
}

}  // namespace traceparse

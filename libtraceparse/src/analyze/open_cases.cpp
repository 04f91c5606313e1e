// A dump -> its cases: one for a trace or a log's report, one for each deadlocked main thread of a snapshot.
#include <fmt/format.h>

#include <algorithm>

#include "analyze/bystanders.h"
#include "analyze/case.h"
#include "analyze/reason.h"
#include "analyze/stack_factors.h"
#include "analyze/verdict.h"
#include "analyze/wait_graph.h"
#include "util/text.h"
#include "util/utf8.h"

namespace traceparse {
namespace {

// Each incident repeats all of the dump's cycles, so their number needs a bound.
constexpr std::size_t kMostSnapshotIncidents = 32;

std::string first_known(const std::string& a, const std::string& b) { return a.empty() ? b : a; }

void describe_process(const Scene& scene, const Victim& victim, Incident& incident) {
  const Dump& dump = scene.dump();
  const Process unknown;
  const Process& process = victim.section ? scene.process(*victim.section) : unknown;
  incident.kind = victim.kind;
  incident.source = dump.source;
  incident.origin = dump.kind == DumpKind::log_report  ? Origin::log_report
                    : dump.kind == DumpKind::event_log ? Origin::event_log
                                                       : Origin::trace;
  incident.time = process.time ? process.time : dump.header.time;
  incident.pid = process.pid ? process.pid : dump.header.pid;
  incident.process = first_known(process.name, first_known(dump.header.process, dump.header.package));
  incident.fingerprint = first_known(dump.header.fingerprint, process.fingerprint);
  // A failed dump has no fingerprint, but any other process's is the same.
  for (const Process& other : dump.processes)
    incident.fingerprint = first_known(incident.fingerprint, other.fingerprint);
  incident.abi = process.abi;
  incident.device = dump.device;
  incident.reason = read_reason(dump.header);
  if (incident.reason && incident.reason->type == ReasonType::watchdog) incident.kind = IncidentKind::watchdog;
  if (incident.reason || victim.kind == IncidentKind::snapshot) return;
  const std::optional<ReasonType> type =
      victim.kind == IncidentKind::watchdog ? ReasonType::watchdog : reason_from_system_server(scene);
  if (type) incident.reason = Reason{*type, "", std::nullopt};
}

void explain_missing_thread(const Scene& scene, const Victim& victim, Incident& incident) {
  const Process* const process = victim.section ? &scene.process(*victim.section) : nullptr;
  const bool dumped = process != nullptr && !process->threads.empty();
  const bool ended = dumped && process->pid &&
                     std::any_of(process->threads.begin(), process->threads.end(),
                                 [process](const Thread& thread) { return thread.sys_tid == process->pid; });
  const bool of_app = incident.kind != IncidentKind::watchdog;
  judge_unseen(incident, scene.rules().by_id(incident.origin != Origin::trace ? "log-only"
                                             : ended && of_app                ? "main-ended"
                                             : dumped                         ? "no-main-thread"
                                                                              : "no-dump"));
  if (process == nullptr) return;
  for (const WaitChannel& channel : process->wait_channels) {
    if (channel.sys_tid != process->pid || channel.function == "0") continue;
    const std::string_view function = channel.function;
    const std::string_view meaning = function.starts_with("futex")    ? ": some lock or condition"
                                     : contains(function, "epoll")    ? ", as an idle looper does"
                                     : function.starts_with("binder") ? ", as in a binder call"
                                                                      : "";
    incident.notes.push_back(fmt::format("Main's wait channel shows that it slept in {}{}.", function, meaning));
  }
}

Case open_case(Scene& scene, const WaitGraph& graph, const Victim& victim, const AnalyzeOptions& options) {
  const Dump& dump = scene.dump();
  Case open{{}, dump.header, dump.events, std::nullopt, {}};
  Incident& incident = open.incident;
  describe_process(scene, victim, incident);
  const Ownership ownership(scene.rules(), {incident.process, dump.header.package}, options.app_packages,
                            victim.section ? &scene.process(*victim.section) : nullptr);
  Viewer viewer(scene, graph, ownership);
  for (const Cycle& cycle : graph.cycles) {
    Deadlock& deadlock = incident.deadlocks.emplace_back();
    deadlock.threads = viewer.views_of(cycle.threads);
    for (const ThreadRef ref : cycle.queued) deadlock.queued.push_back(viewer.id_of(ref));
  }
  for (std::size_t section = 0; options.all_threads && section < dump.processes.size(); ++section) {
    incident.processes.push_back(viewer.view_of_section(section));
  }

  const std::vector<ThreadRef> chain = victim.thread ? chain_from(graph, *victim.thread) : std::vector<ThreadRef>();
  incident.factors = stack_factors(scene, graph, victim, chain);
  if (chain.empty()) {
    explain_missing_thread(scene, victim, incident);
    return open;
  }
  const Thread& root = scene.thread(chain.back());
  incident.chain = viewer.views_of(chain);
  judge_chain(incident, scene.rules(),
              root.state == ThreadState::runnable || root.state == ThreadState::suspended || root.kernel_state == 'R');
  incident.suspects = find_suspects(graph, chain.back(), viewer);
  incident.comparison = compare_dumps(scene, chain, viewer);
  // With no reason yet, a log may still bring one that depends on a worker.
  const ReasonType type = incident.reason ? incident.reason->type : ReasonType::broadcast;
  if (incident.verdict.cause == Cause::idle && (type == ReasonType::broadcast || type == ReasonType::provider))
    open.workers = find_workers(scene, chain.front(), ownership, viewer);
  if (root.schedstat) open.times = ThreadTimes{std::string(root.name), *root.schedstat};
  return open;
}

std::vector<Case> open_snapshot(Scene& scene, const AnalyzeOptions& options) {
  const WaitGraph graph = build_wait_graph(scene, std::nullopt);
  std::vector<ThreadRef> stuck;
  for (const Cycle& cycle : graph.cycles) {
    stuck.insert(stuck.end(), cycle.threads.begin(), cycle.threads.end());
    stuck.insert(stuck.end(), cycle.queued.begin(), cycle.queued.end());
  }
  std::sort(stuck.begin(), stuck.end());
  std::vector<Case> cases;
  for (const std::size_t section : scene.sections()) {
    const std::optional<ThreadRef> main = scene.main_of(section);
    if (main && cases.size() < kMostSnapshotIncidents && std::binary_search(stuck.begin(), stuck.end(), *main)) {
      cases.push_back(open_case(scene, graph, {IncidentKind::snapshot, section, main}, options));
    }
  }
  return cases;
}

void note_damage(const Incident& incident, Dump& dump) {
  const auto warn = [&dump](const char* code, const std::string& message) {
    dump.diagnostics.push_back({Severity::warning, code, message, dump.source});
  };
  if (const std::string shown = dump.header.subject + incident.process + incident.verdict.summary;
      valid_utf8(shown) != shown) {
    warn("encoding",
         "the reason or a name is not UTF-8 and is shown with stand-ins; convert the file with iconv to read it");
  }
  if (incident.verdict.rule == "no-main-thread") warn("missing-thread", incident.verdict.summary);
  if (incident.verdict.root_cause != Cause::blocked) return;
  const std::optional<Wait>& wait = incident.chain.back().waits;
  if (wait && wait->detail.missing.ends_with("is not in the file")) {
    warn("missing-thread", "the chain ends at a lock: " + wait->detail.missing);
  }
}

}  // namespace

void apply_symbols(Dump& dump, const AnalyzeOptions& options) {
  if (options.mappings) options.mappings->retrace(dump);
  if (options.native_symbols) options.native_symbols->symbolize(dump);
}

std::vector<Case> open_cases(Dump& dump, const AnalyzeOptions& options) {
  if (dump.kind == DumpKind::log_events) return {};
  apply_symbols(dump, options);
  Scene scene(dump, options.rules.index());
  if (dump.kind == DumpKind::snapshot) return open_snapshot(scene, options);
  const Victim victim = find_victim(scene);
  std::vector<Case> cases;
  cases.push_back(open_case(scene, build_wait_graph(scene, victim.thread), victim, options));
  note_damage(cases.front().incident, dump);
  return cases;
}

}  // namespace traceparse

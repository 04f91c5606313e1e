// The kernel's table names the callee, but is not read at the same moment as the stacks, so a row counts only where
// they agree with it. Without a row, a caller is paired with a server of the same method if each is the only one.
#include "analyze/binder_waits.h"

#include <fmt/format.h>

#include <algorithm>

namespace traceparse {
namespace {

constexpr std::size_t kMostCandidates = 8;

}  // namespace

BinderWaits::BinderWaits(Scene& scene) : scene_(scene) {
  for (const BinderCall& row : scene.dump().binder_calls) rows_.try_emplace({row.from_pid, row.from_sys_tid}, &row);
}

std::optional<WaitEdge> BinderWaits::edge_from(ThreadRef ref) {
  const Thread& thread = scene_.thread(ref);
  const std::optional<CallName> name = outgoing_call(thread);
  if (!name) return std::nullopt;
  WaitEdge edge;
  edge.from = ref;
  edge.detail = {Via::binder,
                 Certainty::stated,
                 name->text,
                 "its stack is in the call",
                 "the file does not show which thread serves the call",
                 {}};
  const auto row = rows_.find({scene_.process(ref).pid.value_or(-1), thread.sys_tid.value_or(-1)});
  if ((row == rows_.end() || !follow_table(*row->second, *name, edge)) && name->pairable) pair_by_name(*name, edge);
  return edge;
}

bool BinderWaits::follow_table(const BinderCall& row, const CallName& name, WaitEdge& edge) {
  WaitDetail& detail = edge.detail;
  const bool later = scene_.dump().binder_calls_are_later;
  const std::optional<ThreadRef> callee = scene_.by_sys_tid(row.to_pid, row.to_sys_tid);
  if (callee) {
    const std::optional<CallName> served = served_call(scene_.thread(*callee));
    const bool comparable = served && served->pairable && name.pairable;
    if (callee == edge.from || !served || (comparable ? served->text != name.text : later)) return false;
    edge.to = callee;
    detail.missing.clear();
  } else if (later) {
    return false;
  } else {
    const std::optional<std::size_t> section = scene_.section_of(row.to_pid);
    const std::string peer = section ? fmt::format("{} (pid {})", scene_.process(*section).name, row.to_pid)
                                     : fmt::format("pid {}", row.to_pid);
    detail.missing = row.to_pid == 0 ? "the called process has died"
                     : row.to_sys_tid == 0
                         ? "no thread of " + peer + " has taken the call"
                         : fmt::format("thread {} of {} serves it and is not in the file", row.to_sys_tid, peer);
  }
  detail.evidence = callee ? "the kernel's binder table, and both stacks agree" : "the kernel's binder table";
  if (!later) detail.age_ms = row.age_ms;
  return true;
}

void BinderWaits::pair_by_name(const CallName& name, WaitEdge& edge) {
  const Calls& known = calls(!in_java_binder_call(scene_.thread(edge.from)));
  const auto parties = known.find(name.text);
  if (parties == known.end()) return;
  for (const ThreadRef server : parties->second.servers) {
    if (edge.candidates.size() == kMostCandidates) break;
    if (server.process != edge.from.process) edge.candidates.push_back(server);
  }
  if (edge.candidates.size() != 1) return;
  const ThreadRef server = edge.candidates.front();
  const std::vector<ThreadRef>& callers = parties->second.callers;
  const auto rival = [&](ThreadRef caller) { return caller != edge.from && caller.process != server.process; };
  if (std::any_of(callers.begin(), callers.end(), rival)) return;
  edge.to = server;
  edge.candidates.clear();
  edge.detail = {Via::binder, Certainty::inferred,
                 name.text,   "it is the only thread of another process that serves this method",
                 "",          {}};
}

// Native stacks are far more to read, and are needed only for a native caller.
const BinderWaits::Calls& BinderWaits::calls(bool with_native) {
  std::optional<Calls>& cache = with_native ? all_calls_ : java_calls_;
  if (cache) return *cache;
  Calls& found = cache.emplace();
  for (const std::size_t section : scene_.sections()) {
    scene_.for_each_thread(section, [&](ThreadRef ref, const Thread& thread) {
      const std::optional<CallName> served = with_native ? served_call(thread) : served_java_call(thread);
      if (served && served->pairable) found[served->text].servers.push_back(ref);
      const std::optional<CallName> made =
          with_native || in_java_binder_call(thread) ? outgoing_call(thread) : std::nullopt;
      if (made && made->pairable) found[made->text].callers.push_back(ref);
    });
  }
  return found;
}

}  // namespace traceparse

// Monitor and Java binder waits are cheap to spot, so every thread is asked for them. The other kinds need a thread's
// whole stack read, and can matter only for the stuck thread or one that is waited for, so they are followed from
// there.
#include "analyze/wait_graph.h"

#include <algorithm>
#include <set>

#include "analyze/binder_waits.h"
#include "analyze/cycles.h"
#include "analyze/inferred_waits.h"
#include "analyze/monitor_waits.h"
#include "analyze/victim.h"

namespace traceparse {
namespace {

// Each inference reads a whole process; real dumps need a handful.
constexpr std::size_t kMostInferences = 64;

}  // namespace

WaitGraph build_wait_graph(Scene& scene, std::optional<ThreadRef> stuck) {
  MonitorWaits monitors(scene);
  BinderWaits binder(scene);
  std::vector<ThreadRef> pending;
  if (stuck) pending.push_back(*stuck);
  for (const std::size_t section : scene.sections()) {
    scene.for_each_thread(section, [&](ThreadRef ref, const Thread& thread) {
      if (MonitorWaits::may_wait(thread) || in_java_binder_call(thread)) pending.push_back(ref);
    });
  }
  for (const BinderCall& row : scene.dump().binder_calls) {
    if (const std::optional<ThreadRef> caller = scene.by_sys_tid(row.from_pid, row.from_sys_tid))
      pending.push_back(*caller);
  }

  EdgeMap edges;
  std::set<ThreadRef> seen;
  std::vector<ThreadRef> ends;
  // Depth first, so that the end of the stuck thread's chain is the first to be inferred.
  for (const ThreadRef start : pending) {
    for (std::optional<ThreadRef> ref = start; ref && seen.insert(*ref).second;) {
      std::optional<WaitEdge> edge = monitors.edge_from(*ref);
      if (!edge) edge = binder.edge_from(*ref);
      if (!edge && ends.size() < kMostInferences) ends.push_back(*ref);
      ref = edge ? edges.emplace(*ref, std::move(*edge)).first->second.to : std::nullopt;
    }
  }
  for (const ThreadRef ref : ends) {
    if (std::optional<WaitEdge> edge = infer_wait(scene, ref, edges)) edges.emplace(ref, std::move(*edge));
  }

  WaitGraph graph;
  graph.edges.reserve(edges.size());
  for (auto& [from, edge] : edges) graph.edges.push_back(std::move(edge));
  graph.cycles = find_cycles(graph.edges);
  return graph;
}

WaitGraph build_wait_graph(const Dump& dump, const RuleSet& rules) {
  Scene scene(dump, rules.index());
  return build_wait_graph(scene, find_victim(scene).thread);
}

std::optional<ThreadRef> stuck_thread(const Dump& dump, const RuleSet& rules) {
  Scene scene(dump, rules.index());
  return find_victim(scene).thread;
}

const WaitEdge* edge_from(const WaitGraph& graph, ThreadRef thread) {
  const auto edge = std::lower_bound(graph.edges.begin(), graph.edges.end(), thread,
                                     [](const WaitEdge& each, ThreadRef from) { return each.from < from; });
  return edge != graph.edges.end() && edge->from == thread ? &*edge : nullptr;
}

std::vector<ThreadRef> chain_from(const WaitGraph& graph, ThreadRef start) {
  std::vector<ThreadRef> chain;
  std::set<ThreadRef> seen;
  for (std::optional<ThreadRef> at = start; at && seen.insert(*at).second;) {
    chain.push_back(*at);
    const WaitEdge* const edge = edge_from(graph, *at);
    at = edge != nullptr ? edge->to : std::nullopt;
  }
  return chain;
}

}  // namespace traceparse

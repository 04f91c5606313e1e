#include "analyze/demand.h"

#include "analyze/binder_frames.h"
#include "analyze/monitor_waits.h"
#include "analyze/victim.h"
#include "analyze/wait_graph.h"

namespace traceparse {
namespace {

bool needs_other_threads(const Thread& main, const RuleIndex& rules) {
  if (MonitorWaits::may_wait(main) || outgoing_call(main)) return true;
  const Activity activity = classify(main, rules);
  return !activity.awaits.empty() || activity.cause() == Cause::binder;
}

bool needs_other_processes(const Dump& so_far, const RuleIndex& rules) {
  Scene scene(so_far, rules);
  const Victim victim = find_victim(scene);
  // A better dump of the victim may still follow, with another chain.
  if (victim.kind == IncidentKind::watchdog || !victim.section ||
      scene.process(*victim.section).kind != SectionKind::runtime)
    return true;
  if (!victim.thread) return false;
  const WaitGraph graph = build_wait_graph(scene, victim.thread);
  const ThreadRef root = chain_from(graph, *victim.thread).back();
  const WaitEdge* const edge = edge_from(graph, root);
  return scene.activity(root).cause() == Cause::binder || (edge != nullptr && edge->detail.via == Via::binder);
}

}  // namespace

Demand demand_of_sighting(const RuleIndex& rules) {
  return {[&rules](const Thread& main) { return needs_other_threads(main, rules); },
          [&rules](const Dump& so_far) { return needs_other_processes(so_far, rules); }};
}

}  // namespace traceparse

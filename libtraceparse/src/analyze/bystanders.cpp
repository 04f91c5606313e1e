#include "analyze/bystanders.h"

#include <algorithm>
#include <cmath>

#include "analyze/frame_names.h"
#include "analyze/reason.h"

namespace traceparse {
namespace {

constexpr std::size_t kMostWorkers = 4;

std::string why_suspect(Via via) {
  switch (via) {
    case Via::monitor:
      return "also claims the lock";
    case Via::binder:
      return "serves the same method";
    case Via::lock:
      return "may hold it";
    default:
      return "may be the one awaited";
  }
}

bool same_java_stack(const Thread& a, const Thread& b) {
  const Frame* const top_a = top_java_frame(a);
  const Frame* const top_b = top_java_frame(b);
  return top_a != nullptr && top_b != nullptr &&
         std::equal(top_a, a.frames.data() + a.frames.size(), top_b, b.frames.data() + b.frames.size(),
                    [](const Frame& x, const Frame& y) { return x.method == y.method && x.line == y.line; });
}

}  // namespace

std::vector<Suspect> find_suspects(const WaitGraph& graph, ThreadRef root, Viewer& viewer) {
  std::vector<Suspect> suspects;
  if (const WaitEdge* const edge = edge_from(graph, root)) {
    for (const ThreadRef candidate : edge->candidates)
      suspects.push_back({viewer.view_of(candidate), why_suspect(edge->detail.via)});
  }
  return suspects;
}

std::vector<Worker> find_workers(Scene& scene, ThreadRef main, const Ownership& ownership, Viewer& viewer) {
  const std::string component = component_in(scene.dump().header.subject);
  std::vector<std::pair<Worker::Role, ThreadRef>> found;
  scene.for_each_thread(main.process, [&](ThreadRef ref, const Thread& thread) {
    bool in_app = false;
    Worker::Role role = Worker::Role::other;
    for (const Frame& frame : thread.frames) {
      if (frame.kind != FrameKind::java) continue;
      if (frame.method.starts_with("android.content.ContentProvider$Transport.")) role = Worker::Role::provider;
      if (starts_with_any(frame.method, {"java.", "android.", "jdk.", "sun.", "dalvik."})) continue;
      const std::string_view type = outer_class_of(frame.method);
      if (type.ends_with("Receiver") || type == component || frame.method.ends_with(".onReceive"))
        role = Worker::Role::receiver;
      in_app = in_app || ownership.of(frame) == Owner::app;
    }
    if (ref == main || (role == Worker::Role::other && !in_app)) return;
    // Many healthy workers sleep or wait in a loop of the app's own.
    const Cause cause = scene.activity(ref).cause();
    const bool resting = cause == Cause::idle || (role == Worker::Role::other && cause == Cause::wait);
    if (!resting) found.emplace_back(role, ref);
  });
  std::stable_sort(found.begin(), found.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
  found.resize(std::min(found.size(), kMostWorkers));
  std::vector<Worker> workers;
  workers.reserve(found.size());
  for (const auto& [role, ref] : found) workers.push_back({role, viewer.view_of(ref)});
  return workers;
}

std::optional<Comparison> compare_dumps(Scene& scene, const std::vector<ThreadRef>& chain, const Viewer& viewer) {
  const ThreadRef victim = chain.front();
  const std::vector<Process>& sections = scene.dump().processes;
  const Process& process = scene.process(victim);
  const auto other = std::find_if(sections.begin(), sections.end(), [&](const Process& section) {
    return &section != &process && process.pid && section.pid == process.pid && section.kind == SectionKind::runtime;
  });
  if (other == sections.end()) return std::nullopt;
  Comparison comparison;
  if (process.time && other->time) comparison.seconds_apart = std::abs(seconds_between(*process.time, *other->time));
  bool victim_compared = false;
  scene.for_each_thread(victim.process, [&](ThreadRef ref, const Thread& thread) {
    const auto twin =
        thread.tid ? scene.by_tid(static_cast<std::size_t>(other - sections.begin()), *thread.tid) : std::nullopt;
    if (!twin || scene.thread(*twin).sys_tid != thread.sys_tid) return;
    const bool same = same_java_stack(thread, scene.thread(*twin));
    if (ref == victim) {
      victim_compared = true;
      comparison.victim_moved = !same;
    }
    if (!same) return;
    // Most threads wait for work all their lives, on a queue or a socket.
    const Cause cause = scene.activity(ref).cause();
    const bool stuck = cause == Cause::blocked || cause == Cause::binder || cause == Cause::render ||
                       (cause == Cause::busy && thread.state != ThreadState::native) ||
                       ((ref == victim || ref == chain.back()) && cause != Cause::idle);
    if (stuck && !(thread.daemon && thread.group == "system")) comparison.unmoved.push_back(viewer.id_of(ref));
  });
  return victim_compared ? std::optional(comparison) : std::nullopt;
}

}  // namespace traceparse

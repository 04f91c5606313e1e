// A false deadlock is the worst answer, so a cycle is closed in only two cases: the thread holds a monitor and waits,
// with no time limit, for the one worker that needs it; or it waits for main, and main waits for it.
#include "analyze/inferred_waits.h"

#include <fmt/format.h>

#include <algorithm>

#include "analyze/frame_names.h"
#include "analyze/ownership.h"

namespace traceparse {
namespace {

constexpr std::size_t kMostCandidates = 4;

// The code that chose to wait: the top frame outside the platform, else outside the Java runtime.
const Frame* waiting_frame(const Scene& scene, const Thread& thread) {
  const Frame* fallback = nullptr;
  for (const Frame& frame : thread.frames) {
    if (frame.kind != FrameKind::java) continue;
    if (listed_owner(scene.rules(), frame.method) != Owner::platform) return &frame;
    if (fallback == nullptr && !starts_with_any(frame.method, {"java.", "jdk.", "sun."})) fallback = &frame;
  }
  return fallback;
}

bool runs_task(const Thread& thread) {
  return has_frame(thread, "FutureTask.run") || has_frame(thread, "CompletableFuture$Async");
}

bool leads_to(const EdgeMap& edges, ThreadRef from, ThreadRef to) {
  for (std::size_t steps = 0; steps < edges.size(); ++steps) {
    const auto edge = edges.find(from);
    if (edge == edges.end() || !edge->second.to) return false;
    from = *edge->second.to;
    if (from == to) return true;
  }
  return false;
}

class Inference {
 public:
  Inference(Scene& scene, ThreadRef ref, const EdgeMap& edges)
      : scene_(scene), ref_(ref), thread_(scene.thread(ref)), activity_(scene.activity(ref)), edges_(edges) {}

  std::optional<WaitEdge> run() {
    const std::string_view awaits = activity_.awaits;
    if (awaits.empty() && activity_.rule->look_at.empty()) return std::nullopt;
    edge_.from = ref_;
    edge_.detail.via = awaits == "lock" ? Via::lock : awaits == "render" ? Via::render : Via::completion;
    edge_.detail.certainty = Certainty::inferred;
    if (awaits == "main") {
      wait_for_main();
    } else if (awaits == "future" || awaits == "latch" || awaits == "thread") {
      wait_for_worker();
    }
    if (edge_.to) return edge_;
    add_named_threads();
    if (awaits == "lock" && edge_.candidates.empty()) add_threads_in_same_code();
    edge_.detail.evidence = "its stack shows that it is " + activity_.rule->explanation;
    edge_.detail.missing = "a dump does not say which thread that waits on";
    return edge_;
  }

 private:
  void add_candidate(ThreadRef other) {
    auto& list = edge_.candidates;
    if (other != ref_ && list.size() < kMostCandidates && std::find(list.begin(), list.end(), other) == list.end()) {
      list.push_back(other);
    }
  }

  void wait_for_main() {
    const std::optional<ThreadRef> main = scene_.main_of(ref_.process);
    // system_server has many loopers, and posts to any of them this way.
    if (!main || main == ref_ || scene_.process(ref_).name == "system_server") return;
    bool runs_elsewhere = false;
    scene_.for_each_thread(ref_.process, [&](ThreadRef other, const Thread& thread) {
      runs_elsewhere = runs_elsewhere || (other != main && has_frame(thread, "Handler$BlockingRunnable.run"));
    });
    if (runs_elsewhere && has_frame(thread_, "Handler.runWithScissors")) return;
    if (thread_.state == ThreadState::timed_waiting || !leads_to(edges_, *main, ref_)) return add_candidate(*main);
    edge_.to = main;
    edge_.detail.object = "work posted to the main thread";
    edge_.detail.evidence = "this call posts to the main thread and waits for it";
  }

  // Whether the class that waits is the one that took the monitor, which ties the lock to the awaited work.
  [[nodiscard]] bool waits_where_locked(ThreadRef worker) const {
    const Frame* const waiter = waiting_frame(scene_, thread_);
    const Lock* const needed = wait_line(scene_.thread(worker));
    if (waiter == nullptr || needed == nullptr) return false;
    const std::string_view type = outer_class_of(waiter->method);
    bool printed = false;
    for (const Lock& lock : thread_.locks) {
      if (lock.kind != LockKind::locked || lock.id != needed->id || lock.frame >= thread_.frames.size()) continue;
      if (outer_class_of(thread_.frames[lock.frame].method) == type) return true;
      printed = true;
    }
    return !printed && before(needed->type, "$") == type;  // Dalvik and consoles print no "locked" lines.
  }

  void wait_for_worker() {
    const bool future = activity_.awaits == "future";
    const std::optional<ThreadRef> main = scene_.main_of(ref_.process);
    std::vector<ThreadRef> blocked;
    std::size_t tasks = 0;
    scene_.for_each_thread(ref_.process, [&](ThreadRef other, const Thread& thread) {
      if (other == ref_ || other == main || (future && !runs_task(thread))) return;
      // An AsyncTask keeps its future to itself.
      if (future && has_frame(thread, ".doInBackground") && !has_frame(thread_, "AsyncTask.get")) return;
      ++tasks;
      const auto edge = edges_.find(other);
      if (edge == edges_.end() || edge->second.to != ref_ || edge->second.detail.via == Via::completion) return;
      // A binder thread is nobody's worker, and a pool's thread is never joined.
      const bool pooled = activity_.awaits == "thread" && has_frame(thread, "ThreadPoolExecutor.runWorker");
      if (!pooled && !has_frame(thread, "Binder.execTransact")) blocked.push_back(other);
    });
    if (blocked.size() != 1 || thread_.state == ThreadState::timed_waiting ||
        !(waits_where_locked(blocked.front()) || (future && tasks == 1)) || has_rival(blocked.front())) {
      for (const ThreadRef other : blocked) add_candidate(other);
      return;
    }
    edge_.to = blocked.front();
    edge_.detail.object = future ? "a future" : activity_.awaits == "latch" ? "a latch" : "the end of a thread";
    edge_.detail.evidence =
        fmt::format("it is the only {} that needs a lock which the waiter holds", future ? "task" : "worker");
  }

  // Another live worker in the waiter's own class could just as well be the awaited one.
  bool has_rival(ThreadRef worker) {
    const Frame* const waiter = waiting_frame(scene_, thread_);
    bool found = false;
    scene_.for_each_thread(ref_.process, [&](ThreadRef other, const Thread& thread) {
      found = found || (other != ref_ && other != worker && waiter != nullptr &&
                        has_frame(thread, outer_class_of(waiter->method)) && !leads_to(edges_, other, ref_));
    });
    return found;
  }

  void add_named_threads() {
    if (activity_.rule->look_at.empty()) return;
    PatternTable patterns;
    for (const std::string& pattern : activity_.rule->look_at) patterns.add(pattern, 0);
    patterns.build();
    std::string scratch;
    scene_.for_each_thread(ref_.process, [&](ThreadRef other, const Thread& thread) {
      const auto matches = [&](const Frame& frame) { return patterns.matches(match_name(frame, scratch)); };
      if (patterns.matches(thread.name) || (std::any_of(thread.frames.begin(), thread.frames.end(), matches) &&
                                            scene_.activity(other).rule != activity_.rule)) {
        add_candidate(other);
      }
    });
  }

  // The owner of a lock is usually inside the class, or the native library, that the waiter is trying to enter.
  void add_threads_in_same_code() {
    const Frame* const waiter = waiting_frame(scene_, thread_);
    const std::string_view type = waiter != nullptr ? outer_class_of(waiter->method) : "";
    std::string_view library;
    for (std::size_t at = activity_.first_frame; at < activity_.native_end && library.empty(); ++at) {
      const std::string_view path = thread_.frames[at].library;
      if (listed_owner(scene_.rules(), path) != Owner::platform) library = path;
    }
    scene_.for_each_thread(ref_.process, [&](ThreadRef other, const Thread& thread) {
      const auto inside = [&](const Frame& frame) {
        return frame.kind == FrameKind::java ? !type.empty() && outer_class_of(frame.method) == type
                                             : !library.empty() && frame.library == library;
      };
      if (std::any_of(thread.frames.begin(), thread.frames.end(), inside) &&
          scene_.activity(other).rule != activity_.rule) {
        add_candidate(other);
      }
    });
  }

  Scene& scene_;
  ThreadRef ref_;
  const Thread& thread_;
  const Activity& activity_;
  const EdgeMap& edges_;
  WaitEdge edge_;
};

}  // namespace

std::optional<WaitEdge> infer_wait(Scene& scene, ThreadRef ref, const EdgeMap& edges) {
  return Inference(scene, ref, edges).run();
}

}  // namespace traceparse

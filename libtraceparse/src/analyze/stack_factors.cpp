#include "analyze/stack_factors.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "analyze/binder_frames.h"
#include "analyze/frame_names.h"
#include "analyze/thresholds.h"
#include "model/meaning.h"
#include "util/prose.h"

namespace traceparse {
namespace {

std::optional<Factor> heap_exhausted(const HeapStats& heap) {
  if (!heap.max_bytes || *heap.max_bytes == 0 || (!heap.allocated_bytes && !heap.free_until_oom_bytes))
    return std::nullopt;
  const std::uint64_t most = *heap.max_bytes;
  const std::uint64_t used =
      heap.free_until_oom_bytes ? most - std::min(most, *heap.free_until_oom_bytes) : *heap.allocated_bytes;
  if (static_cast<double>(used) * 100 < static_cast<double>(most) * threshold::kHeapUsedPercent) return std::nullopt;
  std::string evidence = fmt::format("the Java heap held {} MB of its {} MB limit", used >> 20U, most >> 20U);
  if (heap.pre_oom_gc_count > 0U) evidence += ", after " + counted(*heap.pre_oom_gc_count, "last-resort collection");
  return Factor{FactorType::heap_exhausted, evidence};
}

bool is_freezer(std::string_view function) { return contains_any(function, {"freezer_trap", "refrigerator"}); }

std::optional<Factor> frozen(const Scene& scene, const Process& victim) {
  const Thread* const main = main_thread(victim);
  if (main != nullptr && std::any_of(main->frames.begin(), main->frames.end(), [](const Frame& frame) {
        return frame.kind == FrameKind::kernel && is_freezer(frame.method);
      })) {
    return Factor{FactorType::frozen, "main's kernel stack ends in the freezer", true};
  }
  for (const Process& section : scene.dump().processes) {
    if (section.pid != victim.pid) continue;
    const auto& channels = section.wait_channels;
    const auto stopped = std::count_if(channels.begin(), channels.end(),
                                       [](const WaitChannel& channel) { return is_freezer(channel.function); });
    if (static_cast<std::size_t>(stopped) * 2 > channels.size()) {
      return Factor{FactorType::frozen, fmt::format("{} of {} threads were in the freezer", stopped, channels.size()),
                    true};
    }
  }
  return std::nullopt;
}

std::optional<Factor> debugger(Scene& scene, ThreadRef ref) {
  const Thread& thread = scene.thread(ref);
  const std::string& rule = scene.activity(ref).rule->id;
  const std::string name = thread_label(thread.name);
  if (rule == "wait-for-debugger") return Factor{FactorType::debugger, name + " was in Debug.waitForDebugger", true};
  if (rule == "debugger-pause" || thread.debugger_suspend_count > 0) {
    return Factor{FactorType::debugger, name + " was suspended by a debugger", true};
  }
  return std::nullopt;
}

std::optional<Factor> crash_handler(const Thread& thread) {
  for (auto frame = thread.frames.rbegin(); frame != thread.frames.rend(); ++frame) {
    const std::string_view method = frame->method;
    const bool aborted = frame->kind == FrameKind::native && method == "abort";
    if (aborted || method.ends_with(".uncaughtException") || method.ends_with(".dispatchUncaughtException") ||
        method.ends_with(".handleApplicationCrash")) {
      return Factor{FactorType::crash_handler,
                    fmt::format("{} had already crashed and was in {}", thread_label(thread.name),
                                aborted ? "a signal handler, under abort" : short_method(method))};
    }
  }
  return std::nullopt;
}

std::string what_holds_up(Scene& scene, const WaitGraph& graph, ThreadRef ref) {
  const WaitEdge* const edge = edge_from(graph, ref);
  if (edge == nullptr || !edge->to) return scene.activity(ref).rule->explanation;
  return fmt::format("waiting for {}{}", thread_label(scene.thread(*edge->to).name),
                     edge->detail.object.empty() ? "" : " (" + edge->detail.object + ")");
}

std::optional<Factor> pool_exhausted(Scene& scene, const WaitGraph& graph, std::size_t section) {
  const Process& process = scene.process(section);
  std::vector<ThreadRef> pool;
  scene.for_each_thread(section, [&](ThreadRef ref, const Thread& thread) {
    if (is_binder_pool_name(thread.name)) pool.push_back(ref);
  });
  // system_server's pool was doubled in the release that also renamed the threads to "Binder:".
  const bool large = process.name == "system_server" && !pool.empty() && contains(scene.thread(pool.front()).name, ":");
  if (pool.size() < (large ? threshold::kSystemServerBinderPool : threshold::kBinderPool) ||
      !std::all_of(pool.begin(), pool.end(),
                   [&](ThreadRef ref) { return served_call(scene.thread(ref)).has_value(); })) {
    return std::nullopt;
  }
  std::map<std::string, std::size_t> counts;
  for (const ThreadRef ref : pool) ++counts[what_holds_up(scene, graph, ref)];
  std::vector<std::pair<std::string, std::size_t>> ranked(counts.begin(), counts.end());
  std::stable_sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) { return a.second > b.second; });
  ranked.resize(std::min<std::size_t>(ranked.size(), 3));
  std::vector<std::string> parts;
  parts.reserve(ranked.size());
  for (const auto& [what, count] : ranked) parts.push_back(fmt::format("{} {}", count, what));
  return Factor{FactorType::binder_pool_exhausted, fmt::format("all {} binder threads of {} were busy: {}", pool.size(),
                                                               process.name, joined(parts, ", "))};
}

// The chain's own processes, and whichever its last call may be queued for.
std::set<std::size_t> pools_that_matter(Scene& scene, const Victim& victim, const std::vector<ThreadRef>& chain) {
  std::set<std::size_t> sections{*victim.section};
  for (const ThreadRef ref : chain) sections.insert(ref.process);
  if (chain.empty() || scene.activity(chain.back()).cause() != Cause::binder) return sections;
  for (const BinderCall& row : scene.dump().binder_calls) {
    if (row.from_pid != scene.process(chain.back()).pid || row.from_sys_tid != scene.thread(chain.back()).sys_tid)
      continue;
    if (const std::optional<std::size_t> callee = scene.section_of(row.to_pid)) sections.insert(*callee);
    return sections;
  }
  sections.insert(scene.sections().begin(), scene.sections().end());
  return sections;
}

}  // namespace

std::vector<Factor> stack_factors(Scene& scene, const WaitGraph& graph, const Victim& victim,
                                  const std::vector<ThreadRef>& chain) {
  std::vector<Factor> factors;
  if (!victim.section) return factors;
  const auto add = [&factors](std::optional<Factor> factor) {
    if (factor) factors.push_back(std::move(*factor));
    return factor.has_value();
  };
  add(heap_exhausted(scene.process(*victim.section).heap));
  add(frozen(scene, scene.process(*victim.section)));
  if (!chain.empty()) {
    if (!add(debugger(scene, chain.front()))) add(debugger(scene, chain.back()));
    if (!add(crash_handler(scene.thread(chain.front())))) add(crash_handler(scene.thread(chain.back())));
    if (has_frame(scene.thread(chain.front()), "ActivityThread.handleBindApplication")) {
      add(Factor{FactorType::cold_start,
                 "main was still in handleBindApplication, and start-up counts against the deadline"});
    }
  }
  for (const std::size_t section : pools_that_matter(scene, victim, chain)) {
    if (add(pool_exhausted(scene, graph, section))) break;
  }
  return factors;
}

}  // namespace traceparse

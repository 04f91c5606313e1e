#include "analyze/victim.h"

#include "analyze/frame_names.h"
#include "model/reason_text.h"

namespace traceparse {
namespace {

constexpr std::string_view kWatchedThreads[] = {"android.fg",      "main",
                                                "android.ui",      "android.io",
                                                "android.display", "android.anim",
                                                "android.anim.lf", "ActivityManager",
                                                "PackageManager",  "PowerManagerService"};

template <typename Test>
std::optional<ThreadRef> find_thread(const Scene& scene, std::size_t section, Test test) {
  std::optional<ThreadRef> found;
  scene.for_each_thread(section, [&](ThreadRef ref, const Thread& thread) {
    if (!found && test(thread)) found = ref;
  });
  return found;
}

bool is_watchdog_dump(const Scene& scene, std::size_t section) {
  const DumpHeader& header = scene.dump().header;
  if (const std::optional<ReasonMatch> reason = find_reason(header.subject))
    return reason->type == ReasonType::watchdog;
  if (header.dropbox_tag.ends_with("watchdog")) return true;
  return scene.process(section).name == "system_server" && find_thread(scene, section, [](const Thread& thread) {
           return thread.name == "watchdog" && has_frame(thread, "dumpStackTraces");
         });
}

// "Blocked in monitor a.B on foreground thread (android.fg), Blocked in handler on ui thread (android.ui)"
std::vector<std::string_view> threads_named_in(std::string_view subject) {
  std::vector<std::string_view> names;
  while (!(subject = after(subject, " (")).empty()) names.push_back(before(subject, ")"));
  return names;
}

std::optional<ThreadRef> stuck_checker(Scene& scene, std::size_t section) {
  std::vector<std::string_view> names = threads_named_in(scene.dump().header.subject);
  const bool named = !names.empty();
  if (!named) {
    const auto checking = [](const Thread& thread) { return has_frame(thread, "Watchdog$HandlerChecker.run"); };
    if (const std::optional<ThreadRef> checker = find_thread(scene, section, checking)) return checker;
    names.assign(std::begin(kWatchedThreads), std::end(kWatchedThreads));
  }
  std::optional<ThreadRef> best;
  int best_score = -1;
  for (const std::string_view name : names) {
    const auto ref = find_thread(scene, section, [name](const Thread& thread) { return thread.name == name; });
    if (!ref) continue;
    const Cause cause = scene.activity(*ref).cause();
    const int score = cause == Cause::idle ? 0 : named || cause == Cause::blocked ? 2 : 1;
    if (score > best_score) {
      best = ref;
      best_score = score;
    }
  }
  return named || best_score > 0 ? best : scene.main_of(section);
}

}  // namespace

Victim find_victim(Scene& scene) {
  const Dump& dump = scene.dump();
  Victim victim;
  const Process* const process = victim_process(dump);
  if (process == nullptr) return victim;
  const auto first = static_cast<std::size_t>(process - dump.processes.data());
  victim.section = first;
  if (!is_watchdog_dump(scene, first)) {
    victim.thread = scene.main_of(first);
    return victim;
  }
  victim.kind = IncidentKind::watchdog;
  for (std::size_t later = dump.processes.size() - 1; later > first && victim.section == first; --later) {
    const Process& again = dump.processes[later];
    // A second dump that was cut short may lack the holder.
    if (again.pid == process->pid && again.kind == SectionKind::runtime &&
        again.threads.size() * 10 >= process->threads.size() * 9) {
      victim.section = later;
      scene.prefer_section(later);
    }
  }
  victim.thread = stuck_checker(scene, *victim.section);
  return victim;
}

}  // namespace traceparse

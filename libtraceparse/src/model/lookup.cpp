// Finding the victim and its main thread in the model.
#include "traceparse/model.h"

namespace traceparse {
namespace {

const Process* first_named_section(const Dump& dump) {
  const Process* unnamed = nullptr;
  for (const Process& process : dump.processes) {
    if (process.kind == SectionKind::stale) continue;
    if (dump.header.pid && process.pid) {
      if (process.pid == dump.header.pid) return &process;
    } else if (dump.header.process.empty() || process.name == dump.header.process) {
      return &process;
    } else if (process.name.empty() && unnamed == nullptr) {
      unnamed = &process;
    }
  }
  return unnamed;
}

}  // namespace

const Process* victim_process(const Dump& dump) {
  const Process* best = first_named_section(dump);
  if (best == nullptr || !best->pid) return best;
  for (const Process& process : dump.processes) {
    if (process.pid == best->pid && process.kind < best->kind) best = &process;
  }
  return best;
}

const Thread* main_thread(const Process& process) {
  const Thread* best = nullptr;
  int best_score = 0;
  for (const Thread& thread : process.threads) {
    if (process.pid && thread.sys_tid == process.pid) return &thread;
    // An app can rename main or give the name to another thread, and early Dalvik numbers it 3.
    const int score = (thread.name == "main" ? 2 : 0) + (thread.tid == 1 ? 1 : 0);
    if (score > best_score) {
      best = &thread;
      best_score = score;
    }
  }
  return best;
}

}  // namespace traceparse

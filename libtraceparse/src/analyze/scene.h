// One dump, with the look-ups that every step of the analysis needs. Not for use from several threads.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "analyze/activity.h"
#include "traceparse/graph.h"
#include "traceparse/model.h"

namespace traceparse {

class Scene {
 public:
  Scene(const Dump& dump, const RuleIndex& rules);

  [[nodiscard]] const Dump& dump() const { return dump_; }
  [[nodiscard]] const RuleIndex& rules() const { return rules_; }
  [[nodiscard]] const Process& process(std::size_t index) const { return dump_.processes[index]; }
  [[nodiscard]] const Process& process(ThreadRef ref) const { return process(ref.process); }
  [[nodiscard]] const Thread& thread(ThreadRef ref) const { return process(ref).threads[ref.thread]; }

  /// One section for each process: waits are never followed from one moment into another.
  [[nodiscard]] const std::vector<std::size_t>& sections() const { return sections_; }

  /// Makes `index` the section that stands for its pid.
  void prefer_section(std::size_t index);

  [[nodiscard]] std::optional<std::size_t> section_of(int pid) const;
  [[nodiscard]] std::optional<std::size_t> section_named(std::string_view name) const;
  [[nodiscard]] std::optional<ThreadRef> main_of(std::size_t section) const;
  [[nodiscard]] std::optional<ThreadRef> by_sys_tid(int pid, int sys_tid);
  [[nodiscard]] std::optional<ThreadRef> by_tid(std::size_t section, int tid);

  const Activity& activity(ThreadRef ref);

  template <typename Visit>
  void for_each_thread(std::size_t section, Visit visit) const {
    const std::vector<Thread>& threads = process(section).threads;
    for (std::size_t index = 0; index < threads.size(); ++index) visit(ThreadRef{section, index}, threads[index]);
  }

 private:
  using IdIndex = std::unordered_map<int, std::size_t>;
  std::optional<ThreadRef> by_id(std::size_t section, int id, std::optional<int> Thread::*field,
                                 std::map<std::size_t, IdIndex>& cache);

  const Dump& dump_;
  const RuleIndex& rules_;
  std::vector<std::size_t> sections_;
  std::map<int, std::size_t> slot_of_pid_;  // Into sections_.
  std::map<std::size_t, IdIndex> tids_;
  std::map<std::size_t, IdIndex> sys_tids_;
  std::map<ThreadRef, Activity> activities_;
};

}  // namespace traceparse

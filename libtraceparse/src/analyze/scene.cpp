#include "analyze/scene.h"

namespace traceparse {

Scene::Scene(const Dump& dump, const RuleIndex& rules) : dump_(dump), rules_(rules) {
  for (std::size_t index = 0; index < dump.processes.size(); ++index) {
    const Process& section = process(index);
    if (section.kind == SectionKind::stale) continue;
    const std::size_t slot =
        section.pid ? slot_of_pid_.try_emplace(*section.pid, sections_.size()).first->second : sections_.size();
    if (slot == sections_.size()) sections_.push_back(index);
    if (section.kind < process(sections_[slot]).kind) sections_[slot] = index;
  }
}

void Scene::prefer_section(std::size_t index) {
  if (const std::optional<int> pid = process(index).pid) sections_[slot_of_pid_.at(*pid)] = index;
}

std::optional<std::size_t> Scene::section_of(int pid) const {
  const auto slot = slot_of_pid_.find(pid);
  return slot == slot_of_pid_.end() ? std::nullopt : std::optional(sections_[slot->second]);
}

std::optional<std::size_t> Scene::section_named(std::string_view name) const {
  for (const std::size_t section : sections_) {
    if (process(section).name == name) return section;
  }
  return std::nullopt;
}

std::optional<ThreadRef> Scene::main_of(std::size_t section) const {
  const Thread* const main = main_thread(process(section));
  if (main == nullptr) return std::nullopt;
  return ThreadRef{section, static_cast<std::size_t>(main - process(section).threads.data())};
}

std::optional<ThreadRef> Scene::by_sys_tid(int pid, int sys_tid) {
  const std::optional<std::size_t> section = section_of(pid);
  return section ? by_id(*section, sys_tid, &Thread::sys_tid, sys_tids_) : std::nullopt;
}

std::optional<ThreadRef> Scene::by_tid(std::size_t section, int tid) {
  return by_id(section, tid, &Thread::tid, tids_);
}

std::optional<ThreadRef> Scene::by_id(std::size_t section, int id, std::optional<int> Thread::*field,
                                      std::map<std::size_t, IdIndex>& cache) {
  const auto [entry, is_new] = cache.try_emplace(section);
  IdIndex& index = entry->second;
  if (is_new) {
    for_each_thread(section, [&](ThreadRef ref, const Thread& each) {
      if (each.*field) index.try_emplace(*(each.*field), ref.thread);
    });
  }
  const auto found = index.find(id);
  return found == index.end() ? std::nullopt : std::optional(ThreadRef{section, found->second});
}

const Activity& Scene::activity(ThreadRef ref) {
  const auto [entry, is_new] = activities_.try_emplace(ref);
  if (is_new) entry->second = classify(thread(ref), rules_);
  return entry->second;
}

}  // namespace traceparse

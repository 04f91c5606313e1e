#include <map>

#include "traceparse/triage.h"

namespace traceparse {

void compare_to_baseline(TriageResult& result, const Baseline& baseline) {
  std::erase_if(result.groups, [](const Group& group) { return group.trend == Trend::gone; });
  std::map<std::string_view, std::size_t> unseen;
  for (const Group& old : baseline.groups) unseen[old.signature] += old.count;
  for (Group& group : result.groups) {
    const auto old = unseen.extract(group.signature);
    group.baseline_count = old ? old.mapped() : 0;
    group.trend = !old ? Trend::added : group.count > old.mapped() ? Trend::grown : Trend::known;
  }
  for (const Group& old : baseline.groups) {
    const auto gone = unseen.extract(old.signature);
    if (!gone) continue;
    Group& group = result.groups.emplace_back(old);
    group.count = 0;
    group.trend = Trend::gone;
    group.baseline_count = gone.mapped();
  }
}

std::string_view to_string(Trend value) {
  constexpr std::string_view kWords[] = {"new", "grown", "known", "gone"};
  return kWords[static_cast<std::size_t>(value)];
}

}  // namespace traceparse

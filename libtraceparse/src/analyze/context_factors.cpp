#include "analyze/context_factors.h"

#include <fmt/format.h>

#include <algorithm>

#include "analyze/thresholds.h"
#include "analyze/timeline.h"
#include "util/prose.h"

namespace traceparse {
namespace {

// Several figures may back one factor.
class Signs {
 public:
  void add(std::string text, bool dominant = false) {
    parts_.push_back(std::move(text));
    dominant_ = dominant_ || dominant;
  }

  void add_if(double value, threshold::Level level, std::string text) {
    if (value >= level.fires) add(std::move(text), value >= level.dominant);
  }

  [[nodiscard]] bool any() const { return !parts_.empty(); }

  void report(FactorType type, std::vector<Factor>& factors) const {
    if (parts_.empty()) return;
    auto factor =
        std::find_if(factors.begin(), factors.end(), [type](const Factor& each) { return each.type == type; });
    if (factor == factors.end()) factor = factors.insert(factors.end(), {type, "", false});
    factor->evidence += (factor->evidence.empty() ? "" : "; ") + joined(parts_, "; ");
    factor->dominant = factor->dominant || dominant_;
  }

 private:
  std::vector<std::string> parts_;
  bool dominant_ = false;
};

// A table from before the ANR, if there is one: a later one includes the cost of dumping.
const CpuTable* best_table(const DeviceState& device) {
  const auto& tables = device.cpu_tables;
  const auto earlier =
      std::find_if(tables.begin(), tables.end(), [](const CpuTable& table) { return !table.after_anr; });
  return earlier != tables.end() ? &*earlier : tables.empty() ? nullptr : &tables.front();
}

bool is_victim(const CpuUse& use, const Incident& incident) {
  return incident.pid ? use.pid == incident.pid : use.name == incident.process;
}

std::string stalled(std::string_view resource, double percent) {
  return fmt::format("tasks waited for {} {:.0f}% of the last 10 s", resource, percent);
}

void add_cpu_table(const CpuTable& table, const Incident& incident, Signs& signs) {
  double own = 0;
  double others = 0;
  std::vector<std::string> busiest;
  for (const CpuUse& use : table.processes) {
    (is_victim(use, incident) ? own : others) += use.percent;
    if (!is_victim(use, incident) && busiest.size() < 2)
      busiest.push_back(fmt::format("{} {:.0f}%", use.name, use.percent));
  }
  const double busy = table.total_percent.value_or(0) - table.iowait_percent;
  if (others <= own) return;
  signs.add_if(
      busy, threshold::kCpuTotalPercent,
      fmt::format("the CPU was {:.0f}% busy ({}; this process {:.0f}% of a core)", busy, joined(busiest, ", "), own));
}

Signs cpu_signs(const Case& open) {
  const Incident& incident = open.incident;
  Signs signs;
  if (open.times) {
    const SchedStat& stat = open.times->stat;
    const double queued = static_cast<double>(stat.run_queue_ns) / 1e9;
    const double ran = static_cast<double>(stat.cpu_ns) / 1e9;
    if (queued >= threshold::kRunQueueSeconds && queued >= ran * threshold::kRunQueueToCpuRatio) {
      signs.add(fmt::format("in its life {} waited {:.1f} s for a CPU and ran {:.1f} s",
                            thread_label(open.times->thread), queued, ran),
                queued * 1000 >= static_cast<double>(stat.slices) * threshold::kDominantMsPerSlice);
    }
  }
  const DeviceState& device = incident.device;
  if (device.cpu_pressure) {
    signs.add_if(device.cpu_pressure->some, threshold::kCpuPressurePercent,
                 stalled("a CPU", device.cpu_pressure->some));
  }
  if (const CpuTable* const table = best_table(device)) add_cpu_table(*table, incident, signs);
  if (device.load && (signs.any() || device.load->front() >= threshold::kLoad)) {
    signs.add(fmt::format("load {:.1f}", device.load->front()));
  }
  return signs;
}

Signs memory_signs(const Incident& incident) {
  Signs signs;
  if (const std::optional<Pressure>& pressure = incident.device.memory_pressure) {
    if (pressure->full >= threshold::kDominantFullMemoryPressurePercent) {
      signs.add(stalled("memory", pressure->some) + fmt::format(", all of them {:.0f}%", *pressure->full), true);
    } else {
      signs.add_if(pressure->some, threshold::kMemoryPressurePercent, stalled("memory", pressure->some));
    }
  }
  const CpuTable* const table = best_table(incident.device);
  if (table == nullptr) return signs;
  for (const CpuUse& use : table->processes) {
    if (use.name == "kswapd0") {
      signs.add_if(use.percent, threshold::kKswapdPercent, fmt::format("kswapd0 used {:.0f}% of a core", use.percent));
    } else if (is_victim(use, incident) && use.major_faults >= threshold::kLeastMajorFaults &&
               static_cast<double>(use.major_faults) * 1000 >=
                   static_cast<double>(table->window_ms) * threshold::kMajorFaultsPerSecond) {
      signs.add(
          fmt::format("the process had {} major faults in {}", use.major_faults, duration_text(table->window_ms)));
    }
  }
  return signs;
}

Signs io_signs(const DeviceState& device) {
  Signs signs;
  if (device.io_pressure) {
    signs.add_if(device.io_pressure->some, threshold::kIoPressurePercent, stalled("storage", device.io_pressure->some));
  }
  if (const CpuTable* const table = best_table(device)) {
    signs.add_if(table->iowait_percent, threshold::kIowaitPercent,
                 fmt::format("iowait was {:.0f}% of CPU time", table->iowait_percent));
  }
  return signs;
}

Signs freezer_signs(const Case& open) {
  Signs signs;
  if (open.header.frozen == true) signs.add("the system reports Frozen: true", true);
  const std::optional<Timestamp> timeout = timeout_time(open);
  const LogEvent* last = nullptr;
  for (const LogEvent& event : open.incident.timeline) {
    // The system thaws a process to dump it, so a thaw in the last moment proves nothing.
    const bool earlier = !event.time || !timeout || seconds_between(*event.time, *timeout) > 1;
    if (earlier && (event.kind == LogEventKind::freeze || event.kind == LogEventKind::unfreeze)) last = &event;
  }
  if (last != nullptr && last->kind == LogEventKind::freeze && last->time && timeout) {
    signs.add(fmt::format("the log shows it frozen {:.0f} s before the ANR", seconds_between(*last->time, *timeout)),
              true);
  }
  return signs;
}

Signs late_dump_signs(const Case& open) {
  Signs signs;
  double seconds = static_cast<double>(open.header.dump_delay_ms.value_or(0)) / 1000;
  if (!open.header.dump_delay_ms && open.header.timeout_time && open.incident.time && !open.incident.chain.empty()) {
    seconds = seconds_between(*open.header.timeout_time, *open.incident.time);
  }
  // Beyond ten minutes the two clocks are in different zones, or one was set.
  if (seconds >= threshold::kLateDumpSeconds && seconds < 600) {
    signs.add(fmt::format("the stacks were taken {:.1f} s after the timeout", seconds));
  }
  return signs;
}

Signs longest_event_signs(const Incident& incident, bool barrier) {
  const LogEvent* longest = nullptr;
  for (const LogEvent& event : incident.timeline) {
    if ((event.kind == LogEventKind::sync_barrier) != barrier || event.on_main_thread == false) continue;
    if (event.duration_ms >= (barrier ? threshold::kSyncBarrierMs : threshold::kSlowMessageMs) &&
        (longest == nullptr || event.duration_ms > longest->duration_ms)) {
      longest = &event;
    }
  }
  Signs signs;
  if (longest == nullptr) return signs;
  const std::string duration = duration_text(*longest->duration_ms);
  signs.add(barrier ? fmt::format("{} and is {} old", longest->text, duration)
                    : fmt::format("main was held up for {}: {}", duration, longest->text));
  return signs;
}

}  // namespace

void add_context_factors(Case& open) {
  const Incident& incident = open.incident;
  std::vector<Factor>& factors = open.incident.factors;
  cpu_signs(open).report(FactorType::cpu_starved, factors);
  memory_signs(incident).report(FactorType::memory_pressure, factors);
  io_signs(incident.device).report(FactorType::io_pressure, factors);
  freezer_signs(open).report(FactorType::frozen, factors);
  late_dump_signs(open).report(FactorType::late_dump, factors);
  longest_event_signs(incident, false).report(FactorType::slow_message, factors);
  longest_event_signs(incident, true).report(FactorType::sync_barrier, factors);

  Signs debugger;
  if (open.header.debugger) debugger.add("a debugger was connected", true);
  debugger.report(FactorType::debugger, factors);
  Signs cold_start;
  if (const std::optional<std::int64_t> age = open.header.process_runtime_ms; age && *age <= threshold::kColdStartMs) {
    cold_start.add("the process was " + duration_text(*age) + " old");
  }
  cold_start.report(FactorType::cold_start, factors);
  std::sort(factors.begin(), factors.end(), [](const Factor& a, const Factor& b) {
    return std::pair(!a.dominant, a.type) < std::pair(!b.dominant, b.type);
  });
}

}  // namespace traceparse

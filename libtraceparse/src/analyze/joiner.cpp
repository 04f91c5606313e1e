// When the window is full its older half leaves, each case with all that belong to it. A log's report with no trace yet
// stays longer, since logs are often given first.
#include "analyze/joiner.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "analyze/timeline.h"

namespace traceparse {
namespace {

constexpr std::size_t kJoinedWindow = 256;
constexpr std::size_t kStreamingWindow = 64;
constexpr std::size_t kMostLoneLogs = 512;
constexpr std::size_t kMostRemembered = 16'384;
constexpr std::size_t kMostLogs = 8;

// The record that shows the most: a trace before a log, and a whole trace before one that DropBox cut off.
auto rank(const Case& open) {
  const Incident& incident = open.incident;
  return std::tuple(incident.origin, incident.verdict.cause != Cause::deadlock,
                    -static_cast<std::ptrdiff_t>(incident.chain.size()));
}

template <typename T>
void fill(T& field, const T& other) {
  if (field == T()) field = other;
}

template <typename T>
void fill(std::optional<T>& field, const std::optional<T>& other) {
  if (!field) field = other;
}

void absorb(Case& best, const Case& other) {
  Incident& incident = best.incident;
  const Incident& more = other.incident;
  if (incident.kind == IncidentKind::snapshot) incident.kind = more.kind;
  if (!incident.reason || (incident.reason->text.empty() && more.reason)) incident.reason = more.reason;
  fill(incident.time, more.time);
  fill(incident.pid, more.pid);
  fill(incident.process, more.process);
  fill(incident.fingerprint, more.fingerprint);
  fill(incident.device.load, more.device.load);
  fill(incident.device.cpu_pressure, more.device.cpu_pressure);
  fill(incident.device.memory_pressure, more.device.memory_pressure);
  fill(incident.device.io_pressure, more.device.io_pressure);
  if (incident.device.cpu_tables.empty()) incident.device.cpu_tables = more.device.cpu_tables;
  fill(best.header.timeout_time, other.header.timeout_time);
  fill(best.header.dump_delay_ms, other.header.dump_delay_ms);
  fill(best.header.process_runtime_ms, other.header.process_runtime_ms);
  fill(best.header.app_version, other.header.app_version);
  fill(best.header.foreground, other.header.foreground);
  fill(best.header.frozen, other.header.frozen);
  fill(best.header.debugger, other.header.debugger);
  best.events.insert(best.events.end(), other.events.begin(), other.events.end());
}

}  // namespace

Joiner::Joiner(const AnalyzeOptions& options, Delivery delivery, std::function<void(Incident)> on_incident)
    : options_(options), delivery_(delivery), on_incident_(std::move(on_incident)) {}

void Joiner::add(Case open) {
  const Identity identity(sighting_of(open.incident));
  pending_.push_back({std::move(open), identity});
  const std::size_t window = delivery_ == Delivery::joined ? kJoinedWindow : kStreamingWindow;
  if (pending_.size() >= kept_back_ + window) release(kept_back_ + window / 2, kept_back_ >= kMostLoneLogs);
}

void Joiner::add_events(const Source& source, std::vector<LogEvent> events) {
  // Without a pid, an event belongs only to a trace in its own file, and the parser has seen to that.
  std::erase_if(events, [](const LogEvent& event) { return !event.pid; });
  if (logs_.size() == kMostLogs) logs_.pop_front();
  logs_.push_back({source.path, std::move(events)});
}

bool Joiner::used_events_of(const std::string& path) const {
  return std::any_of(logs_.begin(), logs_.end(), [&](const Log& log) { return log.used && log.path == path; });
}

void Joiner::release(std::size_t count, bool with_lone_logs) {
  if (pending_.empty()) return;
  std::vector<Pending> cases = std::exchange(pending_, {});
  std::vector<Identity> identities;
  identities.reserve(cases.size() + delivered_.size());
  for (const Pending& each : cases) identities.push_back(each.identity);
  identities.insert(identities.end(), delivered_.begin(), delivered_.end());
  const std::vector<std::uint32_t> leaders = group_by_anr(identities);

  std::map<std::uint32_t, std::vector<std::size_t>> members;
  for (std::size_t at = 0; at < cases.size(); ++at) members[leaders[at]].push_back(at);
  std::map<std::uint32_t, Origin> best_delivered;
  for (std::size_t at = cases.size(); at < identities.size(); ++at) {
    if (!members.contains(leaders[at])) continue;
    Origin& best = best_delivered.try_emplace(leaders[at], Origin::event_log).first->second;
    best = std::min(best, identities[at].origin);
  }

  kept_back_ = 0;
  for (std::size_t at = 0; at < cases.size(); ++at) {
    std::vector<std::size_t>& group = members[leaders[at]];
    if (group.empty()) continue;
    const bool has_trace =
        std::any_of(group.begin(), group.end(), [&](std::size_t i) { return identities[i].origin == Origin::trace; });
    if (at >= count || (!has_trace && !with_lone_logs)) {
      kept_back_ += at < count ? 1 : 0;
      pending_.push_back(std::move(cases[at]));
      continue;
    }
    std::vector<Case> records;
    for (const std::size_t member : std::exchange(group, {})) {
      records.push_back(std::move(cases[member].open));
      if (delivery_ == Delivery::joined) delivered_.push_back(identities[member]);
      if (delivered_.size() > kMostRemembered) delivered_.pop_front();
    }
    // A trace is news even if its log has been delivered.
    const auto earlier = best_delivered.find(leaders[at]);
    if (earlier == best_delivered.end() || (has_trace && earlier->second != Origin::trace)) deliver(std::move(records));
  }
}

void Joiner::deliver(std::vector<Case> records) {
  std::stable_sort(records.begin(), records.end(), [](const Case& a, const Case& b) { return rank(a) < rank(b); });
  Case joined = records.front();
  for (std::size_t at = 1; at < records.size(); ++at) absorb(joined, records[at]);
  bool has_more_events = false;
  for (Log& log : logs_) {
    std::vector<LogEvent> own = std::exchange(joined.events, {});
    std::copy_if(log.events.begin(), log.events.end(), std::back_inserter(joined.events),
                 [&](const LogEvent& event) { return event.pid == joined.incident.pid; });
    joined.events = timeline_of(joined);
    log.used = log.used || !joined.events.empty();
    has_more_events = has_more_events || !joined.events.empty();
    joined.events.insert(joined.events.end(), own.begin(), own.end());
  }
  Incident incident = conclude(std::move(joined), options_);
  if (records.size() > 1 || has_more_events) {
    for (Case& record : records) incident.sightings.push_back(sighting_of(conclude(std::move(record), options_)));
  }
  if (on_incident_) on_incident_(std::move(incident));
}

}  // namespace traceparse

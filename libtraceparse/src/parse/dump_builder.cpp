// A section joins a dump only once its first thread shows what wrote it ("placing" it), because the rules for a jump in
// time differ for the runtime and for debuggerd. Until then it owns all its text, so the dump before it can still
// leave.
#include "parse/dump_builder.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "input/input_error.h"
#include "model/build_info.h"
#include "parse/fragment.h"

namespace traceparse {
namespace {

// The system gives a whole dump 20 s; a Watchdog file holds two, 30 to 45 s apart.
constexpr double kLongestPauseSeconds = 90;
constexpr double kClockSlackSeconds = 15;
constexpr double kDaySeconds = 86'400;
constexpr std::size_t kMostDiagnostics = 32;

// Native daemons often run in UTC while apps use local time.
bool is_zone_difference(double seconds) {
  return std::abs(seconds) < 15 * 3600 && std::abs(std::remainder(seconds, 900)) < kClockSlackSeconds;
}

// Up to Android 8.0 each ANR emptied traces.txt first, and any other SIGQUIT appended to it.
bool uses_shared_trace_file(const Process& process, bool dalvik) {
  if (process.fingerprint.empty()) return dalvik || process.heap.allocated_bytes.has_value();
  const std::string_view release = android_release(process.fingerprint);
  return leading_number(release).value_or(99) < 8 || release.starts_with("8.0");
}

bool has_system_server(const Dump& dump) {
  return std::any_of(dump.processes.begin(), dump.processes.end(),
                     [](const Process& process) { return process.name == "system_server"; });
}

}  // namespace

DumpBuilder::DumpBuilder(const Limits& limits, Source source, std::function<void(Dump)> on_dump)
    : limits_(limits), source_(std::move(source)), on_dump_(std::move(on_dump)) {}

void DumpBuilder::open(Opening opening, std::uint64_t line) {
  close(false, line);
  if (++threads_ > limits_.threads) refuse();
  section_ = Process();
  section_.line = line;
  opening_ = opening;
  placed_ = false;
  dalvik_ = false;
  if (opening == Opening::implied) return;
  // Stacks quoted above a real section are no part of it.
  if (!has_markers_) {
    for (Process& earlier : dump_.processes) earlier.kind = earlier.pid ? earlier.kind : SectionKind::stale;
  }
  has_markers_ = true;
}

void DumpBuilder::begin_section(const Marker& marker, std::uint64_t line) {
  open(Opening::marker, line);
  section_.pid = marker.pid;
  section_.time = marker.time;
}

void DumpBuilder::name_section(std::string_view name, std::uint64_t line) {
  if (opening_ != Opening::marker || placed_) open(Opening::command_line, line);
  section_.name = name.substr(0, 1024);
}

void DumpBuilder::begin_thread_list(std::optional<int> count, std::uint64_t line) {
  if (opening_ == Opening::none) open(Opening::implied, line);
  dalvik_ = !count;
  place(SectionKind::runtime);
  if (section_.threads.empty() && !skimming_) section_.threads.reserve(std::clamp(count.value_or(16), 0, 512) + 8);
}

Thread& DumpBuilder::add_thread(SectionKind kind, std::uint64_t line) {
  if (opening_ == Opening::none) open(Opening::implied, line);
  place(kind);
  if (++threads_ > limits_.threads || store_.bytes() > limits_.dump_bytes) refuse();
  Thread& thread = section_.threads.emplace_back();
  thread.line = line;
  return thread;
}

void DumpBuilder::place(SectionKind kind) {
  if (std::exchange(placed_, true)) return;
  section_.kind = opening_ == Opening::implied && has_markers_ ? SectionKind::stale : kind;
  if (section_.time && last_time_ && !dump_.processes.empty()) {
    const Process& first = dump_.processes.front();
    const double pause = seconds_between(*last_time_, *section_.time);
    const bool jumped = pause > kLongestPauseSeconds ||
                        seconds_between(first.time.value_or(*last_time_), *section_.time) < -kClockSlackSeconds;
    const bool repeated = kind == first.kind && kind != SectionKind::no_stacks && first.pid == section_.pid &&
                          first.time == section_.time;
    if (kind != SectionKind::runtime && jumped && is_zone_difference(pause)) return;
    if (jumped || repeated) {
      const bool left_over = after_stale_text_ && pause < 0 && pause > -30 * kDaySeconds;
      const bool appended = pause > 0 && pause < kDaySeconds && first.fingerprint == section_.fingerprint &&
                            uses_shared_trace_file(section_, dalvik_);
      deliver();
      has_markers_ = true;
      may_be_appended_ = appended;
      if (left_over) dump_.kind = DumpKind::snapshot;
    }
  }
  if (section_.time) last_time_ = section_.time;
  dump(section_.line);
  skimming_ = is_unwanted();
}

bool DumpBuilder::may_skim() const {
  return demand_ != nullptr && opening_ == Opening::marker && dump_.kind == DumpKind::trace && !may_be_appended_;
}

void DumpBuilder::reconsider_demand() {
  if (skimming_ || section_.threads.empty() || section_.threads.back().sys_tid != section_.pid) return;
  const DumpHeader& header = dump_.header;
  const bool is_victim = dump_.processes.empty() && (header.pid ? header.pid == section_.pid : header.process.empty());
  // A Watchdog dump is about another thread than main.
  const bool is_app = section_.name != "system_server" && !contains(header.subject, "Blocked in ") &&
                      !header.dropbox_tag.ends_with("watchdog");
  if (may_skim() && demand_->other_threads && is_victim && is_app)
    skimming_ = !demand_->other_threads(section_.threads.back());
}

bool DumpBuilder::is_unwanted() {
  if (!may_skim() || !demand_->other_processes) return false;
  const Process* const victim = victim_process(dump_);
  if (victim == nullptr || !victim->pid || victim->pid == section_.pid) return false;
  if (!others_wanted_) others_wanted_ = demand_->other_processes(dump_);
  return !*others_wanted_;
}

void DumpBuilder::end_section(std::optional<int> pid, std::uint64_t line) {
  // A file that has lost its first lines still names the pid at the end of its first section.
  if (opening_ != Opening::none && opening_ != Opening::marker && section_.kind != SectionKind::stale) {
    section_.pid = pid;
    has_markers_ = true;
  }
  const bool stray = opening_ == Opening::none;
  close(true, line);
  after_stale_text_ = after_stale_text_ || stray;
}

void DumpBuilder::close(bool ended, std::uint64_t line) {
  if (opening_ == Opening::none) return;
  place(SectionKind::no_stacks);
  const Opening opening = std::exchange(opening_, Opening::none);
  skimming_ = false;
  after_stale_text_ = section_.kind == SectionKind::stale;
  if (opening == Opening::marker && !ended) {
    warn(Severity::warning, "truncated",
         fmt::format("the dump of pid {} ({}) is cut off after {} threads; later ones are missing",
                     section_.pid.value_or(0), section_.name, section_.threads.size()),
         line);
  } else if (after_stale_text_) {
    warn(Severity::note, "stale-tail", "threads outside any section, left from an older dump, are not analysed",
         section_.line);
  }
  if (opening == Opening::implied && !tidy_fragment(section_, !source_.member.empty(), !peek().header.subject.empty()))
    return;
  if (section_.kind == SectionKind::no_stacks && !dump_.processes.empty()) {
    Process& dumped = dump_.processes.back();
    if (dumped.pid == section_.pid && dumped.wait_channels.empty()) {
      dumped.wait_channels = std::move(section_.wait_channels);
      return;
    }
  }
  dump_.processes.push_back(std::move(section_));
}

void DumpBuilder::warn(Severity severity, const char* code, std::string message, std::uint64_t line) {
  if (dump(line).diagnostics.size() >= kMostDiagnostics) return;
  dump_.diagnostics.push_back({severity, code, std::move(message), {source_.path, source_.member, line}});
}

void DumpBuilder::finish(std::uint64_t line) {
  close(false, line);
  deliver();
}

void DumpBuilder::deliver() {
  if (may_be_appended_ && !has_system_server(dump_)) {
    dump_.kind = DumpKind::snapshot;
    warn(Severity::warning, "appended-dump",
         fmt::format(
             "a later dump of {} was appended to the file by SIGQUIT, not by an ANR; `anrtrace threads` shows it",
             dump_.processes.empty() ? "a process" : dump_.processes.front().name),
         dump_.source.line);
  }
  Dump dump = std::exchange(dump_, Dump());
  dump.source = {source_.path, source_.member, dump.source.line};
  store_.move_to(dump.storage);
  threads_ = frames_ = 0;
  has_markers_ = may_be_appended_ = after_stale_text_ = false;
  last_time_.reset();
  others_wanted_.reset();
  for (Process& process : dump.processes) infer_pid(process, dump.header);
  const bool expected = std::exchange(expects_event_, false) || dump.header.dropbox_tag.ends_with("_anr");
  if (expected || !dump.processes.empty()) on_dump_(std::move(dump));
}

void DumpBuilder::refuse() const {
  if (threads_ > limits_.threads)
    throw InputError::limit("the number of threads in a dump", "threads", limits_.threads);
  if (frames_ > limits_.frames) throw InputError::limit("the number of frames in a dump", "frames", limits_.frames);
  throw InputError::limit("the size of a dump", "dump-bytes", limits_.dump_bytes);
}

}  // namespace traceparse

// Collects sections into dumps, and decides where one dump ends and the next begins.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "parse/process_lines.h"
#include "traceparse/model.h"
#include "traceparse/parser.h"
#include "util/text_store.h"

namespace traceparse {

class DumpBuilder {
 public:
  DumpBuilder(const Limits& limits, Source source, std::function<void(Dump)> on_dump);

  /// The dump being built, which starts at `line` if it is still empty.
  Dump& dump(std::uint64_t line) {
    if (dump_.source.line == 0) dump_.source.line = line;
    return dump_;
  }
  [[nodiscard]] const Dump& peek() const { return dump_; }
  TextStore& store() { return store_; }
  void count_skipped_line() { ++dump_.skipped_lines; }

  /// Null keeps all threads.
  void set_demand(const Demand* demand) { demand_ = demand; }

  /// Whether the open section's threads are not wanted.
  [[nodiscard]] bool skimming() const { return skimming_; }
  /// Whether that section is the victim's, whose statistics and binder pool still are.
  [[nodiscard]] bool skimming_victim() const { return skimming_ && dump_.processes.empty(); }

  /// Call it between two threads. It may start skimming.
  void reconsider_demand();

  /// Null outside a section.
  Process* section() { return opening_ == Opening::none ? nullptr : &section_; }
  [[nodiscard]] bool has_sections() const { return opening_ != Opening::none || !dump_.processes.empty(); }
  /// Whether this dump has had a "----- pid" marker or a command line, as pasted fragments do not.
  [[nodiscard]] bool has_markers() const { return has_markers_; }

  void begin_section(const Marker& marker, std::uint64_t line);
  void name_section(std::string_view name, std::uint64_t line);
  void begin_thread_list(std::optional<int> count, std::uint64_t line);
  void end_section(std::optional<int> pid, std::uint64_t line);

  /// May deliver the dump so far, so keep nothing in store() for this thread before the call.
  Thread& add_thread(SectionKind kind, std::uint64_t line);

  /// Throws InputError past a limit.
  void count_frame() {
    if (++frames_ > limits_.frames || store_.bytes() > limits_.dump_bytes) refuse();
  }

  /// Makes the dump worth delivering even if no stacks follow.
  void expect_event() { expects_event_ = true; }

  void warn(Severity severity, const char* code, std::string message, std::uint64_t line);

  /// Delivers the dump if it holds anything. `line` is the last one read.
  void finish(std::uint64_t line);

 private:
  enum class Opening : std::uint8_t { none, marker, command_line, implied };

  void open(Opening opening, std::uint64_t line);
  void place(SectionKind kind);
  [[nodiscard]] bool may_skim() const;
  bool is_unwanted();
  void close(bool ended, std::uint64_t line);
  void deliver();
  [[noreturn]] void refuse() const;

  const Limits& limits_;
  Source source_;
  std::function<void(Dump)> on_dump_;
  Dump dump_;
  TextStore store_;
  std::uint64_t threads_ = 0;
  std::uint64_t frames_ = 0;
  bool has_markers_ = false;
  bool expects_event_ = false;
  bool may_be_appended_ = false;
  bool after_stale_text_ = false;
  std::optional<Timestamp> last_time_;
  const Demand* demand_ = nullptr;
  std::optional<bool> others_wanted_;

  Process section_;
  Opening opening_ = Opening::none;
  bool placed_ = false;
  bool dalvik_ = false;
  bool skimming_ = false;
};

}  // namespace traceparse

// The lines of a trace file, a DropBox entry or a paste -> dumps.
//
// Offer a line to stack_line, then to dump_line, then to pasted_line: each is slower and more tolerant than the last.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "parse/binder_table.h"
#include "parse/device_lines.h"
#include "parse/dump_builder.h"
#include "parse/stack_reader.h"
#include "util/text.h"

namespace traceparse {

class TraceParser {
 public:
  TraceParser(const Limits& limits, Source source, std::function<void(Dump)> on_dump);
  TraceParser(const TraceParser&) = delete;
  TraceParser& operator=(const TraceParser&) = delete;

  bool stack_line(std::string_view text) { return stacks_.clean_line(text) || (builder_.skimming() && skim(text)); }
  bool dump_line(std::string_view text, std::uint64_t line);
  void pasted_line(std::string_view text, std::uint64_t line);

  void set_demand(const Demand* demand) { builder_.set_demand(demand); }

  /// For what a wrapper knows about the dump that starts at `line`.
  DumpHeader& header(std::uint64_t line) { return builder_.dump(line).header; }

  /// The lines that follow are not this parser's, though the dump may go on after them.
  void interrupt() { stacks_.pause(); }

  /// The last line had no line end.
  void note_cut_line();

  /// Ends the dump. More lines may follow, for the next one.
  void finish(std::uint64_t line);

  [[nodiscard]] bool saw_crash() const { return saw_crash_; }

 private:
  // Passes over what is plainly part of a thread. Anything that could end the section takes the usual way.
  bool skim(std::string_view text) {
    static constexpr std::array<bool, 256> kStartsStackLine = [] {
      std::array<bool, 256> starts{};
      for (const char c : std::string_view("a|n#k(")) starts[static_cast<unsigned char>(c)] = true;
      return starts;
    }();
    std::string_view rest = text;
    return (text.size() > 4 && eat(rest, "  ") && kStartsStackLine[static_cast<unsigned char>(rest[0])] &&
            !eat(rest, "at com.android.server.am.")) ||
           skim_other_line(text);
  }
  bool skim_other_line(std::string_view text);
  bool structure_line(std::string_view text, std::uint64_t line);
  void note_failed_dump(std::string_view message, std::uint64_t line);
  bool marker_line(const Marker& marker, std::string_view text, std::uint64_t line);
  bool boundary_line(std::string_view text, std::uint64_t line);
  bool line_between_sections(std::string_view indented, std::uint64_t line);
  bool continue_name(std::string_view text, std::uint64_t line);
  void prose_line(std::string_view text, std::uint64_t line);
  void note_uptime(std::optional<std::int64_t>& field, std::optional<std::int64_t> value, std::uint64_t line);

  DumpBuilder builder_;
  StackReader stacks_{builder_};
  DeviceLines device_;
  BinderTable binder_;
  bool in_event_log_ = false;
  bool saw_crash_ = false;
  std::string unfinished_header_;  // A thread name can span lines.
  std::optional<std::int64_t> timeout_uptime_ms_;
  std::optional<std::int64_t> dump_uptime_ms_;
};

}  // namespace traceparse

// Follows the wrappers of one text file (bugreport sections, DropBox entries, tombstones, log prefixes) and hands each
// line to the parser for what is inside.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "parse/binder_table.h"
#include "parse/file_hint.h"
#include "parse/log_parser.h"
#include "parse/trace_parser.h"
#include "parse/wrapper_lines.h"

namespace traceparse {

class LineRouter {
 public:
  LineRouter(const ReadHandler& handler, const Limits& limits, Source source);

  void line(std::string_view text, std::uint64_t number) {
    if (!trace_.stack_line(text)) route(text, number);
  }

  /// For a reason that was found beside the text.
  void set_reason(std::string_view reason, std::uint64_t number) { trace_.header(number).subject = reason; }

  /// `cut`: the last line had no line end.
  void finish(std::uint64_t number, bool cut);

  /// Delivers what was complete before a limit was passed.
  void abandon();

  [[nodiscard]] Content content() const;

 private:
  void route(std::string_view text, std::uint64_t number);
  bool wrapper_line(std::string_view text, std::uint64_t number);
  void dropbox_entry(const DropBoxTitle& title, std::uint64_t number);
  void skipped_line(std::string_view text, std::uint64_t number);
  void trace_line(std::string_view text, std::uint64_t number);
  void enter(Part part, std::uint64_t number);
  void on_trace(Dump dump);
  void deliver(Dump dump);
  void release_held();
  void note(Content content) { content_ = std::max(content_, content); }

  const ReadHandler& handler_;
  Source source_;
  TraceParser trace_;
  LogParser log_;
  Part part_ = Part::trace;
  Content content_ = Content::empty;
  bool in_bugreport_ = false;
  bool in_tombstone_ = false;
  bool after_dropbox_rule_ = false;
  std::optional<Timestamp> bugreport_time_;
  std::vector<Dump> held_;  // A bugreport's binder table comes long after its stacks.
  BinderTable binder_;
  std::vector<BinderCall> binder_calls_;
};

}  // namespace traceparse

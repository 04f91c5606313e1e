// Adds threads, frames and locks to the dump being built.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "parse/dump_builder.h"
#include "parse/thread_lines.h"

namespace traceparse {

class StackReader {
 public:
  explicit StackReader(DumpBuilder& builder) : builder_(builder) {}

  /// The hot path: the next line of the current thread, exactly as the runtime prints it.
  bool clean_line(std::string_view text) { return thread_ != nullptr && next_line(text); }

  void begin_thread(const ThreadHeader& header, std::uint64_t line);

  /// A blank line. In a dump it ends the thread, but in a paste more of it may follow.
  void pause();

  /// No more of this thread will follow. Call it before anything that may close the section.
  void end_thread();

  /// Ignores frames up to the next thread header, as for a crash's stack.
  void ignore_frames(bool ignore);

  /// The input stops in the middle of the last line read.
  void distrust_last_line();

  /// A trimmed line of a paste, in any dialect.
  bool pasted_line(std::string_view text, std::uint64_t line);

  /// A line that was not understood: in some exports, the name of the thread below it.
  void other_line(std::string_view text, std::uint64_t line);

 private:
  bool next_line(std::string_view text);
  bool add_java_frame(std::string_view text);
  bool add_native_frame(std::string_view text);
  template <typename... Views>
  void keep_line(std::string_view line, Views&... parts);
  bool add_lock(std::string_view text);
  Frame& add_frame();
  void add_pasted_lock(Lock lock);
  Thread* open_thread();
  bool resume_for_frame(std::uint64_t line);

  DumpBuilder& builder_;
  Thread* thread_ = nullptr;  // Null while paused.
  bool open_ = false;         // Whether the section's last thread may go on.
  bool has_header_ = false;
  bool ignoring_ = false;
  bool ends_in_holder_tid_ = false;
  bool lent_ = false;  // Whether the thread has roomy_frames_.
  std::vector<Frame> roomy_frames_;
  std::string possible_name_;
  std::uint64_t possible_name_line_ = 0;
};

}  // namespace traceparse

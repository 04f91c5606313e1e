// Browsing the threads of a dump. Results own their text; the functions may run on many threads at once.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "traceparse/analyze.h"
#include "traceparse/export.h"
#include "traceparse/incident.h"
#include "traceparse/model.h"

namespace traceparse {

/// A thread must pass each field that is set. Patterns are RE2 and match anywhere in the text.
struct ThreadFilter {
  std::string process{};              ///< A pid, or a pattern for the name.
  std::vector<std::string> states{};  ///< Printed words, ThreadState words or causes, in any case.
  std::string name{};
  std::string frame{};  ///< A pattern for the method or library of any frame.
};

/// The threads that pass, each with its activity and wait. A filter drops the processes that it leaves empty.
/// Throws Error for a bad pattern.
TRACEPARSE_API std::vector<ProcessView> describe_threads(Dump dump, const ThreadFilter& filter = {},
                                                         const AnalyzeOptions& options = {});

/// Indexes into `threads`, grouped where the state, the frames and the thread waited for are equal.
/// Groups are in the order of their first members.
TRACEPARSE_API std::vector<std::vector<std::size_t>> fold_equal_stacks(const std::vector<ThreadView>& threads);

}  // namespace traceparse

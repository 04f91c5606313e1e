// Each command returns the exit status. It throws traceparse::Error for a bad setting, and another exception when the
// output cannot be written.
#pragma once

#include "flags.h"

namespace anrtrace {

inline constexpr int kDone = 0;
inline constexpr int kFailOnMatched = 1;
inline constexpr int kWrongUsage = 2;
inline constexpr int kUnreadable = 3;

int run_analyze(const Flags& flags);
int run_triage(const Flags& flags);
int run_threads(const Flags& flags);
int run_parse(const Flags& flags);
int run_retrace(const Flags& flags);
int run_rules(const Flags& flags);

}  // namespace anrtrace

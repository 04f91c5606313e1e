target_sources(traceparse PRIVATE
  src/triage/baseline.cpp
  src/triage/group_tally.cpp
  src/triage/ledger.cpp
  src/triage/stored_results.cpp
  src/triage/triage.cpp
  src/triage/work_queue.cpp)


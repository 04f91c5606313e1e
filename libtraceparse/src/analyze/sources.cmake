target_sources(traceparse PRIVATE
  src/analyze/activity.cpp
  src/analyze/analyzer.cpp
  src/analyze/binder_frames.cpp
  src/analyze/binder_waits.cpp
  src/analyze/bystanders.cpp
  src/analyze/conclude.cpp
  src/analyze/context_factors.cpp
  src/analyze/cycles.cpp
  src/analyze/demand.cpp
  src/analyze/frame_names.cpp
  src/analyze/identity.cpp
  src/analyze/inferred_waits.cpp
  src/analyze/joiner.cpp
  src/analyze/monitor_waits.cpp
  src/analyze/open_cases.cpp
  src/analyze/ownership.cpp
  src/analyze/pattern_table.cpp
  src/analyze/reason.cpp
  src/analyze/rule_file.cpp
  src/analyze/rule_index.cpp
  src/analyze/scene.cpp
  src/analyze/search_pattern.cpp
  src/analyze/signature.cpp
  src/analyze/stack_factors.cpp
  src/analyze/threads.cpp
  src/analyze/timeline.cpp
  src/analyze/verdict.cpp
  src/analyze/victim.cpp
  src/analyze/viewer.cpp
  src/analyze/wait_graph.cpp)

anrtrace_embed(traceparse builtin_rule_files
  rules/frames.json rules/locks.json rules/waits.json rules/binder.json rules/io.json rules/runtime.json rules/idle.json)

target_sources(traceparse PRIVATE
  src/report/incident_text.cpp
  src/report/json_writer.cpp
  src/report/lists_text.cpp
  src/report/model_json.cpp
  src/report/report.cpp
  src/report/results_json.cpp
  src/report/stack_digest.cpp
  src/report/terminal.cpp
  src/report/triage_csv.cpp
  src/report/wording.cpp)


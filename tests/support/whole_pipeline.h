#pragma once

#include <sstream>
#include <string_view>

#include "traceparse/traceparse.h"

/// Takes any bytes through every stage and format. Returns whether the analysis survives a round trip through JSON.
inline bool run_whole_pipeline(std::string_view input) {
  using namespace traceparse;
  AnalyzeOptions options;
  options.all_threads = true;
  options.limits.member_bytes = 1 << 20;
  const Analysis analysis = analyze_bytes(input, "input", options);
  std::ostringstream ignored;
  Triage triage({.jobs = 1, .keep_examples = true});
  for (const Incident& incident : analysis.incidents) {
    triage.add_incident(incident);
    write_report(ignored, incident.processes, Format::text);
  }
  const TriageResult groups = triage.finish();
  for (const Format format : {Format::text, Format::markdown, Format::html, Format::dot})
    write_report(ignored, analysis, format);
  for (const Format format : {Format::text, Format::json, Format::csv, Format::markdown, Format::html})
    write_report(ignored, groups, format);

  std::ostringstream first;
  std::ostringstream second;
  write_report(first, analysis, Format::json);
  write_report(second, analysis_from_json(first.str()), Format::json);
  return first.str() == second.str();
}

// One implementation for each pair of result and format; report.cpp picks among them.
#pragma once

#include <iosfwd>
#include <memory>
#include <vector>

#include "traceparse/report.h"

namespace traceparse {

class IncidentFormat {
 public:
  virtual ~IncidentFormat() = default;
  virtual void write(const Incident& incident) = 0;
  virtual void finish(const std::vector<Diagnostic>& /*diagnostics*/) {}
};

std::unique_ptr<IncidentFormat> incidents_as_text(std::ostream& out, const ReportOptions& options);
std::unique_ptr<IncidentFormat> incidents_as_json(std::ostream& out);
std::unique_ptr<IncidentFormat> incidents_as_jsonl(std::ostream& out);
std::unique_ptr<IncidentFormat> incidents_as_markdown(std::ostream& out, const ReportOptions& options);
std::unique_ptr<IncidentFormat> incidents_as_html(std::ostream& out);
std::unique_ptr<IncidentFormat> incidents_as_dot(std::ostream& out);

void triage_as_text(std::ostream& out, const TriageResult& result, const ReportOptions& options);
void triage_as_json(std::ostream& out, const TriageResult& result);
void triage_as_csv(std::ostream& out, const TriageResult& result);
void triage_as_markdown(std::ostream& out, const TriageResult& result);
void triage_as_html(std::ostream& out, const TriageResult& result);

void threads_as_text(std::ostream& out, const std::vector<ProcessView>& processes, const ReportOptions& options);
void threads_as_json(std::ostream& out, const std::vector<ProcessView>& processes);

void rules_as_text(std::ostream& out, const RuleSet& rules, const ReportOptions& options);
void rules_as_json(std::ostream& out, const RuleSet& rules);

}  // namespace traceparse

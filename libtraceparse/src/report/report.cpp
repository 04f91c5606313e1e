#include "traceparse/report.h"

#include "report/formats.h"

namespace traceparse {
namespace {

[[noreturn]] void unsuited(const std::string& result) { throw Error(result + " cannot be written in this format"); }

std::unique_ptr<IncidentFormat> incident_format(std::ostream& out, Format format, const ReportOptions& options) {
  switch (format) {
    case Format::text:
      return incidents_as_text(out, options);
    case Format::json:
      return incidents_as_json(out);
    case Format::jsonl:
      return incidents_as_jsonl(out);
    case Format::markdown:
      return incidents_as_markdown(out, options);
    case Format::html:
      return incidents_as_html(out);
    case Format::dot:
      return incidents_as_dot(out);
    default:
      unsuited("incidents");
  }
}

}  // namespace

struct IncidentWriter::Impl {
  std::unique_ptr<IncidentFormat> format;
};

IncidentWriter::IncidentWriter(std::ostream& out, Format format, const ReportOptions& options)
    : impl_(std::make_unique<Impl>(Impl{incident_format(out, format, options)})) {}
IncidentWriter::IncidentWriter(IncidentWriter&&) noexcept = default;
IncidentWriter& IncidentWriter::operator=(IncidentWriter&&) noexcept = default;
IncidentWriter::~IncidentWriter() = default;

void IncidentWriter::write(const Incident& incident) { impl_->format->write(incident); }

void IncidentWriter::finish(const std::vector<Diagnostic>& diagnostics) { impl_->format->finish(diagnostics); }

void write_report(std::ostream& out, const Analysis& analysis, Format format, const ReportOptions& options) {
  IncidentWriter writer(out, format, options);
  for (const Incident& incident : analysis.incidents) writer.write(incident);
  writer.finish(analysis.diagnostics);
}

void write_report(std::ostream& out, const TriageResult& result, Format format, const ReportOptions& options) {
  switch (format) {
    case Format::text:
      return triage_as_text(out, result, options);
    case Format::json:
      return triage_as_json(out, result);
    case Format::csv:
      return triage_as_csv(out, result);
    case Format::markdown:
      return triage_as_markdown(out, result);
    case Format::html:
      return triage_as_html(out, result);
    default:
      unsuited("a triage");
  }
}

void write_report(std::ostream& out, const std::vector<ProcessView>& processes, Format format,
                  const ReportOptions& options) {
  if (format != Format::text && format != Format::json) unsuited("threads");
  format == Format::text ? threads_as_text(out, processes, options) : threads_as_json(out, processes);
}

void write_report(std::ostream& out, const RuleSet& rules, Format format, const ReportOptions& options) {
  if (format != Format::text && format != Format::json) unsuited("rules");
  format == Format::text ? rules_as_text(out, rules, options) : rules_as_json(out, rules);
}

}  // namespace traceparse

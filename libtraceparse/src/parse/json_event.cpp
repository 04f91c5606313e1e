// Reporters name their fields freely, so a trace and its reason are found by content.
#include "parse/json_event.h"

#include <algorithm>
#include <vector>

#include "input/json_documents.h"
#include "model/reason_text.h"
#include "parse/line_router.h"
#include "util/text.h"

namespace traceparse {
namespace {

bool has_threads(std::string_view text) {
  return contains(text, "\n") && contains_any(text, {"----- pid ", "\" prio=", "\" tid=", "\" sysTid=", " systid="});
}

bool reports_anr(std::string_view text) {
  return contains_any(text, {"ANR in ", "ApplicationNotResponding", "Application Not Responding"});
}

}  // namespace

bool parse_json_event(std::string_view json, const Source& source, const ReadHandler& handler, const Limits& limits) {
  std::vector<std::string> traces;
  std::vector<std::string> reports;
  std::vector<std::string> reasons;
  const bool valid = for_each_json_string(json, [&](const std::string& text) {
    if (has_threads(text)) {
      traces.push_back(text);
    } else if (contains(text, "\n") && reports_anr(text)) {
      reports.push_back(text);
    } else if (const std::optional<ReasonMatch> reason = find_reason(text)) {
      if (reasons.empty() || reasons.back() != reason->text) reasons.emplace_back(reason->text);
    }
  });
  // An event that has the whole dump often repeats main's stack as an exception.
  if (traces.empty()) traces = std::move(reports);
  for (std::size_t i = 0; i < traces.size(); ++i) {
    LineRouter router(handler, limits, source);
    const bool has_own_reason = contains(traces[i], "Subject: ");
    if (!has_own_reason && !reasons.empty() && (traces.size() == 1 || traces.size() == reasons.size())) {
      router.set_reason(before(reasons[i], "\n"), source.line);
    }
    std::erase_if(traces[i], [](char c) { return c == '\r' || c == '\0'; });
    for (std::string_view rest = traces[i]; !rest.empty();) router.line(take_until(rest, '\n'), source.line);
    router.finish(source.line, false);
  }
  return valid || !traces.empty();
}

}  // namespace traceparse

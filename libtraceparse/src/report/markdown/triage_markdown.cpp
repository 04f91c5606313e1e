// A triage as Markdown: the totals, then a section for each group, largest first.
#include <fmt/format.h>

#include <ostream>

#include "report/formats.h"
#include "report/markdown/markdown_text.h"
#include "report/wording.h"
#include "util/prose.h"

namespace traceparse {

void triage_as_markdown(std::ostream& out, const TriageResult& result) {
  out << "# ANR triage\n\n" << totals_text(result) << ".\n";
  std::size_t rank = 0;
  for (const Group& group : result.groups) {
    out << fmt::format("\n## {}. {}\n\n", ++rank, markdown::prose(group.title));
    out << fmt::format("- **Count:** {} ({})\n", counted(group.count, "ANR"), share_text(group.share));
    if (group.trend) out << markdown::item({"Baseline", group.trend == Trend::known ? "known" : trend_text(group)});
    out << markdown::items(group_facts(group));
  }
}

}  // namespace traceparse

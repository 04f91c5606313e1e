target_sources(traceparse PRIVATE
  src/report/diagram/diagram.cpp
  src/report/diagram/dot.cpp
  src/report/diagram/fit_text.cpp
  src/report/diagram/mermaid.cpp
  src/report/facts.cpp
  src/report/html/charts.cpp
  src/report/html/diagram_svg.cpp
  src/report/html/evidence.cpp
  src/report/html/incident_page.cpp
  src/report/html/markup.cpp
  src/report/html/page.cpp
  src/report/html/stack.cpp
  src/report/html/thread_links.cpp
  src/report/html/thread_list.cpp
  src/report/html/triage_page.cpp
  src/report/html/verdict.cpp
  src/report/incident_text.cpp
  src/report/json_writer.cpp
  src/report/lists_text.cpp
  src/report/markdown/markdown_text.cpp
  src/report/markdown/ticket.cpp
  src/report/markdown/triage_markdown.cpp
  src/report/model_json.cpp
  src/report/outline.cpp
  src/report/report.cpp
  src/report/results_json.cpp
  src/report/stack_digest.cpp
  src/report/terminal.cpp
  src/report/triage_csv.cpp
  src/report/wording.cpp)

# Styles and scripts go into the page in this order.
anrtrace_embed(traceparse page_files
  page/page.html page/base.css page/charts.css page/graph.css page/incident.css page/triage.css
  page/filter.js page/threads.js page/groups.js page/links.js)

// Mermaid reads much inside a quoted label: HTML, Markdown, formulas, icons, directives and some of its own keywords.
// So a label keeps only the characters that are known to be inert, and spells the rest as entities, like "#60;".
#include "report/diagram/mermaid.h"

#include <fmt/format.h>

#include "util/prose.h"
#include "util/text.h"

namespace traceparse {
namespace {

bool is_word_character(char c) { return is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80; }

bool is_inert(std::string_view line, std::size_t at) {
  const char c = line[at];
  const std::string_view earlier = line.substr(0, at);
  // The lexer takes any line with "direction TB" for a statement, even with a no-break space between the two.
  if (c == 'n' && earlier.ends_with("directio")) return false;
  if (is_word_character(c) || c == ' ' || c == ',' || c == '(') return true;
  if (c == ')') return contains(earlier, "(");  // "1) " would start a list.
  const bool inside_word =
      at > 0 && at + 1 < line.size() && is_word_character(line[at - 1]) && is_word_character(line[at + 1]);
  return inside_word && contains("._-/", line.substr(at, 1)) && !to_lower(earlier).ends_with("www");
}

// Formulas ("$$", as in the names of lambdas), icons and "\n" are looked for after entities are decoded. An invisible
// word joiner breaks them up.
bool needs_joiner(std::string_view rest) { return starts_with_any(rest, {"$$", ":fa-", "\\"}); }

std::string label_of(const std::vector<std::string>& lines) {
  std::vector<std::string> escaped;
  for (const std::string& line : lines) {
    std::string& out = escaped.emplace_back();
    for (std::size_t at = 0; at < line.size(); ++at) {
      out += is_inert(line, at) ? line.substr(at, 1) : fmt::format("#{};", static_cast<int>(line[at]));
      if (needs_joiner(std::string_view(line).substr(at))) out += "#8288;";
    }
  }
  return '"' + joined(escaped, "<br>") + '"';
}

void add_nodes(std::vector<std::string>& lines, const Diagram& diagram, std::optional<std::size_t> process) {
  for (std::size_t at = 0; at < diagram.nodes.size(); ++at) {
    const DiagramNode& node = diagram.nodes[at];
    if (node.process != process) continue;
    lines.push_back(fmt::format("{}n{}({})", process ? "    " : "  ", at, label_of(node_lines(node))));
  }
}

// Strokes only: a fill would clash with the text of one of the tracker's themes.
std::string_view node_style(const DiagramNode& node) {
  if (node.victim) return "stroke:#d9453c,stroke-width:4px";
  if (node.root) return "stroke:#c98a1b,stroke-width:4px";
  if (!node.thread) return "stroke-dasharray:3 3";
  return node.in_cycle ? "stroke:#d9453c,stroke-width:2px" : "";
}

}  // namespace

std::vector<std::string> mermaid_lines(const Diagram& diagram) {
  std::vector<std::string> lines = {"flowchart TD"};
  for (std::size_t process = 0; process < diagram.processes.size(); ++process) {
    lines.push_back(fmt::format("  subgraph p{}[{}]", process, label_of({diagram.processes[process]})));
    add_nodes(lines, diagram, process);
    lines.emplace_back("  end");
  }
  add_nodes(lines, diagram, std::nullopt);
  std::vector<std::string> cycle_edges;
  for (std::size_t at = 0; at < diagram.edges.size(); ++at) {
    const DiagramEdge& edge = diagram.edges[at];
    lines.push_back(fmt::format("  n{} {}{} n{}", edge.from, edge.inferred ? "-.->" : "-->",
                                edge.label.empty() ? "" : "|" + label_of(edge.label) + "|", edge.to));
    if (edge.in_cycle) cycle_edges.push_back(std::to_string(at));
  }
  for (std::size_t at = 0; at < diagram.nodes.size(); ++at) {
    const std::string_view style = node_style(diagram.nodes[at]);
    if (!style.empty()) lines.push_back(fmt::format("  style n{} {}", at, style));
  }
  if (!cycle_edges.empty()) {
    lines.push_back(fmt::format("  linkStyle {} stroke:#d9453c,stroke-width:2px", joined(cycle_edges, ",")));
  }
  return lines;
}

}  // namespace traceparse

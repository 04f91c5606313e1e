// The wait graph of one incident as a picture: what is in it, whichever of SVG, DOT and Mermaid draws it.
// Its size is bounded, and its text is printable and already fitted to a box, but not escaped.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "traceparse/incident.h"

namespace traceparse {

/// The width of a box's text. A name shares its line with the mark.
inline constexpr std::size_t kDiagramColumns = 42;

struct DiagramNode {
  std::optional<std::size_t> thread;   ///< ThreadId::id. Empty where the box stands for threads that are not drawn.
  std::optional<std::size_t> process;  ///< Index into Diagram::processes.
  std::string name;
  std::string mark;  ///< "victim", "root", "cycle", "look at", "victim, cycle" or empty.
  std::vector<std::string> detail;
  std::string place;  ///< "Store.load:88"; may be empty.
  bool victim = false;
  bool root = false;
  bool in_cycle = false;
  bool starts_part = false;  ///< The first box of a cycle that misses the victim.
};

enum class EdgeKind : std::uint8_t {
  onward,   ///< To a later node.
  closing,  ///< From the last node of a cycle to its first.
  queue,    ///< From the threads queued behind a cycle to the cycle's last node, which stands for all of it.
};

struct DiagramEdge {
  std::size_t from = 0;
  std::size_t to = 0;
  EdgeKind kind = EdgeKind::onward;
  std::vector<std::string> label;
  bool inferred = false;
  bool in_cycle = false;
};

struct Diagram {
  std::vector<std::string> processes;
  std::vector<DiagramNode> nodes;  ///< In reading order. At most one onward edge enters a node.
  std::vector<DiagramEdge> edges;
};

/// Has no nodes if the incident shows no thread.
Diagram diagram_of(const Incident& incident);

/// All the text of a box, for renderers that have one style of text.
std::vector<std::string> node_lines(const DiagramNode& node);

}  // namespace traceparse

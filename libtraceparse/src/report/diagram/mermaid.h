// A wait graph as a Mermaid flowchart, which GitHub and GitLab draw inside Markdown.
#pragma once

#include <string>
#include <vector>

#include "report/diagram/diagram.h"

namespace traceparse {

/// The lines of the flowchart, without a fence.
std::vector<std::string> mermaid_lines(const Diagram& diagram);

}  // namespace traceparse

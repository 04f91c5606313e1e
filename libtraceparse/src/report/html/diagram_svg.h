// A wait graph as inline SVG. Its colours come from page/graph.css, and each thread's box links to the thread's card.
#pragma once

#include "report/diagram/diagram.h"
#include "report/html/markup.h"
#include "report/html/thread_links.h"

namespace traceparse::html {

Markup diagram_svg(const Diagram& diagram, const ThreadLinks& links);

}  // namespace traceparse::html

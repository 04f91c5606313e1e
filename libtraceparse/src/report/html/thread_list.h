// Every process and thread of a dump, with equal stacks folded. page/threads.js adds the search.
#pragma once

#include "report/html/markup.h"
#include "report/html/thread_links.h"
#include "traceparse/incident.h"

namespace traceparse::html {

/// Empty unless Incident::processes is filled.
Markup thread_list(const Incident& incident, const ThreadLinks& links);

}  // namespace traceparse::html

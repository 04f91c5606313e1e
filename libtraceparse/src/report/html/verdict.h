// The two parts of an incident that a triage also shows for its samples. Neither needs JavaScript.
#pragma once

#include "report/html/markup.h"
#include "report/html/thread_links.h"
#include "traceparse/incident.h"

namespace traceparse::html {

/// The cause, whose code it is, the advice and the factors; all but the summary, which the caller sets as a heading.
Markup verdict_body(const Incident& incident);

/// The wait graph beside a card for each thread in it. Empty if the incident shows no thread.
Markup graph_and_cards(const Incident& incident, const ThreadLinks& links);

}  // namespace traceparse::html

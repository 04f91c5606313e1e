// What the headers and the log say about the device and the seconds before an ANR, and which build it was.
#pragma once

#include "report/html/markup.h"
#include "traceparse/incident.h"

namespace traceparse::html {

Markup evidence_section(const Incident& incident);

}  // namespace traceparse::html

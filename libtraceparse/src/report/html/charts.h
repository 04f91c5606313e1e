// Bars and columns made of plain elements. Each carries its figure as text, so none depends on colour or on a script.
#pragma once

#include <string>
#include <vector>

#include "report/html/markup.h"
#include "traceparse/triage.h"

namespace traceparse::html {

/// A track that is filled from `start` for `length`, both as parts of 1.
Markup track(double start, double length, bool stressed = false);

struct Bar {
  std::string label;
  double length = 0;  ///< From 0 to 1.
  std::string figure;
  bool stressed = false;
};

/// Empty if there are no bars.
Markup bar_chart(const std::vector<Bar>& bars);

/// Counts by day, month or year, whichever suits the span. `days` are as in Group::days, and may repeat.
/// Empty if there are none.
Markup time_chart(const std::vector<Tally>& days);

}  // namespace traceparse::html
